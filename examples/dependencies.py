#!/usr/bin/env python3
"""Writes the dependency graph of the Cargo project in this folder as CSV.

python3 examples/dependencies.py > examples/dependencies.csv
"""

import csv
import re
import subprocess
import sys
from collections import Counter

Crate = tuple[str, str]


def main() -> None:
    command = ["cargo", "tree", "--charset", "ascii", "--color", "never"]
    tree = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    # From the root down to the line being read: each crate, and the kind of the dependencies now listed under it.
    trail: list[tuple[Crate, str]] = []
    edges: set[tuple[Crate, str, Crate]] = set()
    for indent, kind, name, version in re.findall(r"^([|` -]*)(?:\[(\w+)-dependencies]|(\S+) v(\S+))", tree, re.M):
        depth = len(indent) // 4
        if kind:
            trail[depth:] = [(trail[depth][0], kind)]
        else:
            trail[depth:] = [((name, version), "normal")]
            edges.update((parent, listed, (name, version)) for parent, listed in trail[depth - 1 : depth])
    versions = Counter(name for name, _ in {crate for source, _, target in edges for crate in (source, target)})

    def named(crate: Crate) -> str:
        return crate[0] if versions[crate[0]] == 1 else "@".join(crate)

    rows = sorted((named(source), kind, named(target)) for source, kind, target in edges)
    csv.writer(sys.stdout, lineterminator="\n").writerows([("source", "label", "target"), *rows])


if __name__ == "__main__":
    main()
