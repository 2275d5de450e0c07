"""`widest` beside `fuzzy`, and `viterbi` beside `tropical`, on the flights."""

import csv
import math
import re
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

from graphs import Row, written
from harness import RPQ, figure, load, row, table

# Each command, and how many fresh processes it is the best of.
COMMANDS = {"count _+ from JFK": 15, "ans _+ from JFK": 15, "count _+": 3, "ans _+": 2}


def reliability(places: int) -> Callable[[int], str]:
    return lambda km: f"{math.exp(-km / 10_000):.{places}f}"


def reweighed(flights: Path, name: str, weigh: Callable[[int], object]) -> Path:
    """The flights, with each weight a function of the km."""

    def rows() -> Iterator[Row]:
        header, *edges = csv.reader(flights.read_text(encoding="utf-8").splitlines())
        yield tuple(header)
        yield from ((source, label, target, weigh(int(km))) for source, label, target, km in edges)

    return written(f"{flights.stem}-{name}", rows())


def milliseconds(graph: Path, semiring: str, command: str) -> float:
    """The time of a command whose rows are written as CSV and thrown away."""
    script = f"{load(graph)}; semiring {semiring}; {command}"
    arguments = [str(RPQ), "--format", "csv", "--timing", "-c", script]
    done = subprocess.run(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return float(re.findall(r"\(([\d.]+) ms\)", done.stderr)[-1])


def compare(weights: str, graphs: dict[str, Path]) -> None:
    """A row for two semirings, each on its graph. They take turns, so that noise falls on both."""
    cells = []
    for command, runs in COMMANDS.items():
        turns = [[milliseconds(graph, semiring, command) for semiring, graph in graphs.items()] for _ in range(runs)]
        ours, theirs = map(min, zip(*turns, strict=True))
        cells.append(f"{figure(ours)} / {figure(theirs)} = {ours / theirs:.1f}×")
    row(" / ".join(graphs), weights, *cells)


def measure(flights: Path) -> None:
    table("semirings", "weights", *(f"`{command}`" for command in COMMANDS))
    compare("km", {"widest": flights, "fuzzy": flights})
    mirrored = reweighed(flights, "mirrored", lambda km: 20_000 - km)
    compare("20,000 − km / km", {"widest": mirrored, "fuzzy": flights})

    for places in (2, 4, 9):
        graph = reweighed(flights, f"{places}-places", reliability(places))
        compare(f"{places} places", {"viterbi": graph, "tropical": graph})
    constant = reweighed(flights, "constant", lambda _: 0.9)
    compare("all 0.9", {"viterbi": constant, "tropical": constant})
