"""Loading beside DuckDB, and how rpq's own costs grow with the graph."""

import tempfile
import time
from pathlib import Path

import duckdb
import graphs
from harness import best, figure, load, replies, row, table, whole_process

FIRST_ANSWERS = ("count a from v1", "count a to v1")


def duckdb_seconds(path: Path) -> float:
    """Reads the file, numbers the nodes and sorts the edges one way."""
    db, began = duckdb.connect(), time.perf_counter()
    db.execute("CREATE TABLE raw AS FROM read_csv(?)", [str(path)])
    db.execute("""CREATE TABLE n AS SELECT name, (row_number() OVER ())::INT id
            FROM (SELECT source AS name FROM raw UNION SELECT target FROM raw);
        CREATE TABLE e AS SELECT a.id s, label, b.id t, weight
            FROM raw JOIN n a ON a.name = source JOIN n b ON b.name = target ORDER BY s, label""")
    return time.perf_counter() - began


def measure() -> None:
    sizes = [1_000_000, 3_000_000, 10_000_000]
    paths = [graphs.skewed(edges) for edges in sizes]
    with tempfile.TemporaryDirectory() as folder:
        columns = [one_size(edges, path, Path(folder, "g.rpqg")) for edges, path in zip(sizes, paths, strict=True)]
    table("edges", *(f"{edges:,}" for edges in sizes))
    for name in columns[0]:
        row(name, *(column[name] for column in columns))


def one_size(edges: int, path: Path, snapshot: Path) -> dict[str, str]:
    seconds, peak = min(whole_process(load(path), *FIRST_ANSWERS) for _ in range(2))
    _, info, _, step = replies(load(path), "info", f'save "{snapshot}"', "ans a limit 1")
    source, target = step["rows"][0]["source"], step["rows"][0]["target"]
    opening = min(whole_process(load(snapshot), *FIRST_ANSWERS)[0] for _ in range(2))
    wide = load(snapshot), "semiring tropical", "query (a|b)+"
    *_, first, again = replies(*wide, "why v1 v2", "why v1 v2")
    one_step = best(load(snapshot), f"ans a from {source}"), best(load(snapshot), "query a", f"why {source} {target}")
    return {
        "`load` of the CSV, s": figure(seconds),
        "DuckDB's time over that": f"{min(duckdb_seconds(path) for _ in range(2)) / seconds:.1f}×",
        "peak while loading, bytes an edge": figure(peak / edges),
        "held afterwards, bytes an edge besides names": figure(info["edge_bytes"] / edges),
        "the CSV's time over the snapshot's": f"{seconds / opening:.0f}×",
        "one-step `ans`, ms": figure(one_step[0]["elapsed_ms"]),
        "one-step `why`, ms": figure(one_step[1]["elapsed_ms"]),
        "tropical `ans (a\\|b)+ from v1`, ms": figure(best(*wide, "ans from v1")["elapsed_ms"]),
        "peak of that `ans`, MB": figure(whole_process(*wide, "ans from v1")[1] / 1e6),
        "tropical `why v1 v2` under `(a\\|b)+`, ms": figure(first["elapsed_ms"]),
        "peak of that `why`, MB": figure(whole_process(*wide, "why v1 v2")[1] / 1e6),
        "that `why` over the same with its product cached": f"{first['elapsed_ms'] / again['elapsed_ms']:.0f}×",
    }
