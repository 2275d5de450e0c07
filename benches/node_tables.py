"""A million nodes with five attributes, loaded beside DuckDB."""

import random
import time
from collections.abc import Iterator
from pathlib import Path

import duckdb
import graphs
from harness import figure, load, replies, row, table, whole_process

NODES = 1_000_000
RUNS = 5


def node_rows() -> Iterator[graphs.Row]:
    """In no order. The names are unique, the scores nearly so, and the other values repeat."""
    rng = random.Random(1)
    kinds = ["Gene", "Compound", "Disease", "Pathway", "Anatomy"]
    yield "id", "name", "kind", "country", "year", "score"
    for number in rng.sample(range(NODES), NODES):
        name = f"{rng.getrandbits(32):x} protein {number}"
        country = f"country {rng.randrange(200)}"
        yield f"v{number}", name, rng.choice(kinds), country, rng.randrange(1900, 2030), f"{rng.random():.6f}"


def duckdb_seconds(path: Path) -> float:
    """Reads the file into a table in memory."""
    db = duckdb.connect()
    began = time.perf_counter()
    db.execute("CREATE TABLE nodes AS FROM read_csv(?)", [str(path)])
    return time.perf_counter() - began


def measure() -> None:
    nodes = graphs.written("nodes", node_rows())
    edges = graphs.written("one-edge", iter([("source", "target"), ("v0", "v1")]))
    command = f'{load(edges)} nodes="{nodes}"'

    runs = [replies(command, "info") for _ in range(RUNS)]
    seconds = min(loaded["elapsed_ms"] for loaded, _ in runs) / 1000
    peer = min(duckdb_seconds(nodes) for _ in range(RUNS))
    info = runs[0][1]
    held = info["attribute_bytes"] + info["name_bytes"] + info["edge_bytes"]

    table("nodes", "rpq, s", "DuckDB, s", "rpq over DuckDB", "file, MB", "held, MB", "peak, MB")
    sizes = [nodes.stat().st_size, held, whole_process(command)[1]]
    times = [figure(seconds), figure(peer), f"{seconds / peer:.2f}×"]
    row(f"{info['nodes']:,}", *times, *(figure(size / 1e6) for size in sizes))
