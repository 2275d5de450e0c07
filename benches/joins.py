"""`match` beside DuckDB and Oxigraph: chains, stars and triangles of single edges."""

import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

import harness

SHAPES = {"chain": ["ab", "bc", "cd"], "star": ["ab", "ac", "ad"], "triangle": ["ab", "bc", "ca"]}


@dataclass(frozen=True)
class Work:
    graph: str
    shape: str
    labels: tuple[str, str, str]

    def patterns(self) -> list[tuple[str, str, str]]:
        return [(ends[0], label, ends[1]) for ends, label in zip(SHAPES[self.shape], self.labels, strict=True)]


WORKS = [
    Work("wordnet", "chain", ("hyponym", "hyponym", "derivation")),
    Work("wordnet", "star", ("hypernym", "hyponym", "derivation")),
    Work("wordnet", "triangle", ("derivation", "hypernym", "derivation")),
    Work("flights", "chain", ("LH", "BA", "AA")),
    Work("flights", "star", ("LH", "BA", "AA")),
    Work("flights", "triangle", ("AA", "US", "AA")),
]


def duckdb_store(path: Path) -> Any:
    """The distinct edges, and an enum of their nodes for the tables of single labels."""
    import duckdb

    db = duckdb.connect()
    db.execute("CREATE TABLE edges AS SELECT DISTINCT source, label, target FROM read_csv(?)", [str(path)])
    db.execute("CREATE TYPE node AS ENUM (SELECT source FROM edges UNION SELECT target FROM edges)")
    return db


def duckdb_query(db: Any, work: Work) -> str:
    columns: dict[str, str] = {}
    tables, conditions = [], []
    for index, (source, label, target) in enumerate(work.patterns()):
        db.execute(
            f'CREATE TABLE IF NOT EXISTS "{label}" AS '
            f"SELECT source::node source, target::node target FROM edges WHERE label = '{label}'"
        )
        tables.append(f'"{label}" e{index}')
        for variable, column in ((source, f"e{index}.source"), (target, f"e{index}.target")):
            if columns.setdefault(variable, column) != column:
                conditions.append(f"{columns[variable]} = {column}")
    selected = ", ".join(f"{column} AS {variable}" for variable, column in columns.items())
    return f"SELECT {selected} FROM {', '.join(tables)} WHERE {' AND '.join(conditions)}"


def oxigraph_store(db: Any, labels: set[str]) -> Any:
    import pyoxigraph as ox

    edges = db.execute("SELECT * FROM edges WHERE label IN ?", [sorted(labels)]).fetchall()
    store = ox.Store()
    store.bulk_load("".join(f"<x:{quote(a)}> <x:{r}> <x:{quote(b)}> .\n" for a, r, b in edges), ox.RdfFormat.N_TRIPLES)
    return store


def timed(run: Callable[[], Any], runs: int = 3) -> tuple[float, Any]:
    """The least milliseconds, and the result."""
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        result = run()
        times.append(1000 * (time.perf_counter() - began))
    return min(times), result


def compare(work: Work, path: Path, db: Any, store: Any, output: Path) -> None:
    import pyoxigraph as ox

    command = "match " + " and ".join(f"{r} from ?{a} to ?{b}" for a, r, b in work.patterns())
    sql = duckdb_query(db, work)
    triples = " . ".join(f"?{a} <x:{r}> ?{b}" for a, r, b in work.patterns())
    name = [work.graph, work.shape, " ".join(work.labels)]

    ours = harness.best(harness.load(path), f"{command} limit 0")
    duck, rows = timed(lambda: db.execute(f"SELECT count(*) FROM ({sql})").fetchone()[0])
    oxi, solution = timed(lambda: next(iter(store.query(f"SELECT (COUNT(*) AS ?n) {{ {triples} }}"))), runs=1)
    assert ours["total"] == rows == int(solution["n"].value), f"the engines differ on {work}"
    report([*name, f"{rows:,}", "counted"], duck, oxi, float(ours["elapsed_ms"]))

    duck, _ = timed(partial(db.execute, f"COPY ({sql}) TO '{output}' (FORMAT csv)"))
    theirs = sorted(output.read_text().splitlines()[1:])
    oxi, _ = timed(lambda: store.query(f"SELECT * {{ {triples} }}").serialize(output, ox.QueryResultsFormat.CSV), 1)
    written = min(harness.written(output, harness.load(path), command) for _ in range(3))
    assert sorted(line.removesuffix(",true") for line in output.read_text().splitlines()[1:]) == theirs
    report([*name, f"{rows:,}", "as CSV"], duck, oxi, written)


def report(cells: list[str], duck: float, oxi: float, ours: float) -> None:
    harness.row(*cells, *map(harness.figure, (duck, oxi, ours)), f"{min(duck, oxi) / ours:.1f}×")


def measure(graphs: dict[str, Path]) -> None:
    harness.table("graph", "shape", "labels", "rows", "given", "DuckDB", "Oxigraph", "rpq", "ratio")
    for name, path in graphs.items():
        works = [work for work in WORKS if work.graph == name]
        db = duckdb_store(path)
        store = oxigraph_store(db, {label for work in works for label in work.labels})
        with tempfile.TemporaryDirectory() as folder:
            for work in works:
                compare(work, path, db, store, Path(folder) / "rows.csv")
