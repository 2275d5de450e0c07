#!/usr/bin/env python3
"""Writes the dependency graph of the Cargo project in this folder as CSV.

python3 examples/dependencies.py > examples/dependencies.csv
"""

import csv
import json
import subprocess
import sys


def main() -> None:
    version = subprocess.run(["rustc", "-vV"], capture_output=True, text=True, check=True).stdout
    host = version.split("host: ")[1].split()[0]
    command = ["cargo", "metadata", "--format-version", "1", "--filter-platform", host]
    metadata = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    names = {package["id"]: package["name"] for package in metadata["packages"]}
    edges = {
        (names[node["id"]], kind["kind"] or "normal", names[dependency["pkg"]])
        for node in metadata["resolve"]["nodes"]
        for dependency in node["deps"]
        for kind in dependency["dep_kinds"]
    }
    csv.writer(sys.stdout, lineterminator="\n").writerows([("source", "label", "target"), *sorted(edges)])


if __name__ == "__main__":
    main()
