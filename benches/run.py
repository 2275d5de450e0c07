#!/usr/bin/env python3
"""Prints the tables of docs/performance.md. Parts whose input is not given are left out.

cargo build --release; pip install -r benches/requirements.txt; apt-get install wordnet-base
"""

import argparse
import importlib.util
from pathlib import Path

import attached
import graphs
import inclusion
import joins
import node_tables
import node_tests
import queries
import reasons
import scale
import weighted
from peers import PEERS

PARTS = ["queries", "joins", "scale", "nodes", "semirings", "reasons", "tests", "inclusion", "attached"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--peers", nargs="+", choices=list(PEERS), default=list(PEERS))
    parser.add_argument("--flights", type=Path, help="OpenFlights' routes.dat, or a CSV file of routes and km")
    parser.add_argument("--automata", type=Path, help="a folder of CSV files, each with automata a to b and c to d")
    parser.add_argument("--postgres", metavar="URL", help="a database in which a table may be made and dropped")
    options = parser.parse_args()
    flights = {"flights": graphs.flights(options.flights)} if options.flights else {}

    if "queries" in options.only:
        queries.measure({"wordnet": graphs.wordnet(), **flights, "skewed": graphs.skewed()}, options.peers)
    if "joins" in options.only:
        joins.measure({"wordnet": graphs.wordnet(), **flights})
    if "scale" in options.only:
        scale.measure()
    if "nodes" in options.only:
        node_tables.measure()
    if "semirings" in options.only and flights:
        weighted.measure(flights["flights"])
    if "reasons" in options.only and flights:
        reasons.measure(flights["flights"])
    if "tests" in options.only and flights:
        node_tests.measure(flights["flights"], graphs.skewed(1_000_000))
    if "inclusion" in options.only and importlib.util.find_spec("libmata"):
        generated = [graphs.written(f"automata-{seed}", graphs.automata_rows(60, seed)) for seed in range(20)]
        inclusion.measure("generated", generated)
        if options.automata:
            inclusion.measure("given", sorted(options.automata.glob("*.csv")))
    if "attached" in options.only and options.postgres:
        attached.measure(options.postgres)


if __name__ == "__main__":
    main()
