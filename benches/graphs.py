"""The graphs of the benchmarks, written as CSV on first use.

WordNet 3.0 is Princeton University's, read from Debian's wordnet-base. The routes are OpenFlights' (ODbL).
"""

import csv
import math
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

Row = tuple[object, ...]

FOLDER = Path(os.environ.get("RPQ_DATA", Path(tempfile.gettempdir()) / "rpq-data"))
EARTH_RADIUS_KM = 6371
POINTERS = {
    "@": "hypernym", "@i": "instance_of", "~": "hyponym", "~i": "has_instance", "!": "antonym",
    "#m": "member_of", "#s": "substance_of", "#p": "part_of", "%m": "has_member", "%s": "has_substance",
    "%p": "has_part", "=": "attribute", "+": "derivation", ";c": "topic", "-c": "topic_of", ";r": "region",
    "-r": "region_of", ";u": "usage", "-u": "usage_of", "*": "entails", ">": "causes", "^": "see_also",
    "$": "verb_group", "&": "similar_to", "<": "participle", "\\": "pertains_to",
}  # fmt: skip


def entries(path: str) -> Iterator[list[str]]:
    """The lines of a WordNet file after its licence, which is indented."""
    return (line.split() for line in Path(path).read_text().splitlines() if line[0] != " ")


def wordnet_rows(folder: str = "/usr/share/wordnet") -> Iterator[Row]:
    """Synsets are named like dog.n.01: first lemma, part of speech, sense number."""
    names: dict[tuple[str, str], str] = {}
    pointers: set[tuple[tuple[str, str], str, tuple[str, str]]] = set()
    for pos, suffix in {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}.items():
        senses = {}
        for fields in entries(f"{folder}/index.{suffix}"):
            senses[fields[0]] = fields[-int(fields[2]) :]
        for fields in entries(f"{folder}/data.{suffix}"):
            offset, lemma = fields[0], fields[4].lower().split("(")[0]
            names[pos, offset] = f"{lemma}.{pos}.{senses[lemma].index(offset) + 1:02}"
            at = 4 + 2 * int(fields[3], 16)
            for i in range(at + 1, at + 1 + 4 * int(fields[at]), 4):
                pointers.add(((pos, offset), POINTERS[fields[i]], (fields[i + 2].replace("s", "a"), fields[i + 1])))
    yield "source", "label", "target"
    yield from sorted((names[a], label, names[b]) for a, label, b in pointers)


def skewed_rows(edges: int, seed: int = 1) -> Iterator[Row]:
    """Skewed degrees, a node for ten edges, 16 labels from a (commonest) to p, and weights from 1 to 100."""
    rng, nodes = np.random.default_rng(seed), edges // 10
    ends = [rng.permutation(nodes)[(rng.random(edges) ** 2 * nodes).astype(np.int64)] for _ in range(2)]
    share = 1 / np.arange(1, 17)
    labels = rng.choice(16, edges, p=share / share.sum())
    keys = rng.permutation(np.unique((ends[0] * nodes + ends[1]) * 16 + labels))
    yield "source", "label", "target", "weight"
    for key, weight in zip(keys.tolist(), rng.integers(1, 101, len(keys)).tolist(), strict=True):
        yield f"v{key // 16 // nodes}", "abcdefghijklmnop"[key % 16], f"v{key // 16 % nodes}", weight


def openflights_rows(routes: Path) -> Iterator[Row]:
    """The label is the airline and the weight great-circle km, from airports.dat beside routes.dat."""
    airports = csv.reader(routes.with_name("airports.dat").read_text(encoding="utf-8").splitlines())
    places = {row[4]: (math.radians(float(row[6])), math.radians(float(row[7]))) for row in airports}
    yield "source", "label", "target", "weight"
    for airline, _, source, _, target, *_ in csv.reader(routes.read_text(encoding="utf-8").splitlines()):
        if source in places and target in places:
            (north, east), (to_north, to_east) = places[source], places[target]
            across = math.cos(north) * math.cos(to_north) * math.sin((to_east - east) / 2) ** 2
            haversine = math.sin((to_north - north) / 2) ** 2 + across
            yield source, airline, target, round(2 * EARTH_RADIUS_KM * math.asin(math.sqrt(haversine)))


def automata_rows(states: int, seed: int) -> Iterator[Row]:
    """Two random automata over two letters, from a to b and from c to d; the second has some edges fewer."""
    rng = np.random.default_rng(seed)
    moves = [(rng.integers(states), letter, rng.integers(states)) for letter in "xy" for _ in range(2 * states)]
    yield "source", "label", "target"
    for (start, end), kept in (("ab", moves), ("cd", moves[:-1])):
        yield start, "start", f"{start}0"
        yield from ((f"{start}{p}", letter, f"{start}{q}") for p, letter, q in kept)
        yield from ((f"{start}{p}", "end", end) for p in range(0, states, 2))


def written(name: str, rows: Iterator[Row]) -> Path:
    path = FOLDER / f"{name}.csv"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        with path.with_suffix(".partial").open("w", newline="", encoding="utf-8") as out:
            csv.writer(out, lineterminator="\n").writerows(rows)
        path.with_suffix(".partial").rename(path)
    return path


def wordnet() -> Path:
    return written("wordnet", wordnet_rows())


def skewed(edges: int = 10_000_000) -> Path:
    return written(f"skewed-{edges}", skewed_rows(edges))


def flights(given: Path) -> Path:
    """`given` is OpenFlights' routes.dat, or a CSV file made from it."""
    return written("flights", openflights_rows(given)) if given.suffix == ".dat" else given
