"""The other engines. Each turns a problem into a function to time, or gives None if it cannot ask that."""

import re
import tempfile
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from problem import Problem

# The number of pairs and their greatest weight, or None where an engine does not report them alike.
Result = tuple[int, int | None] | None
Run = Callable[[], Result]


def graphblas(problem: Problem) -> Run | None:
    import graphblas as gb

    kind, n = problem.work.semiring, problem.nodes
    ring, plus, one = {
        "boolean": (gb.semiring.any_pair, gb.binary.any, 1),
        "tropical": (gb.semiring.min_plus, gb.binary.min, 0),
        "fuzzy": (gb.semiring.min_max, gb.binary.min, 0),
        "multiplicity": (gb.semiring.plus_times, gb.binary.plus, 1),
    }[kind]
    dtype = bool if kind == "boolean" else np.int64
    matrices = {
        move: gb.Matrix.from_coo(e.source, e.target, e.weight, dtype, nrows=n, ncols=n)
        for move, e in problem.moves.items()
    }
    sources = np.arange(n) if problem.start is None else np.array([problem.start])

    def run() -> Result:
        def empty() -> Any:
            return gb.Matrix(dtype, len(sources), n)

        frontier = {0: gb.Matrix.from_coo(np.arange(len(sources)), sources, one, dtype, nrows=len(sources), ncols=n)}
        total = defaultdict(empty, {0: frontier[0].dup()})
        while frontier:
            reached: dict[int, Any] = defaultdict(empty)
            for (p, q), matrix in matrices.items():
                if p in frontier:
                    mask = ~total[q].S if kind == "boolean" else None
                    reached[q](mask=mask, accum=plus) << ring(frontier[p] @ matrix)
            for q in reached:
                if kind in ("tropical", "fuzzy"):
                    stale = reached[q].ewise_mult(total[q], gb.binary.ge).new()
                    reached[q] = reached[q].dup(mask=~stale.V)
                total[q](accum=plus) << reached[q]
            frontier = {q: m for q, m in reached.items() if m.nvals}
        result = total[problem.finals[0]]
        for q in problem.finals[1:]:
            result(accum=plus) << total[q]
        return result.nvals, None if kind == "boolean" else int(result.reduce_scalar(gb.monoid.max).new().value)

    return run


def scipy(problem: Problem) -> Run | None:
    from scipy.sparse import csgraph, csr_matrix

    kind, n = problem.work.semiring, problem.nodes
    if kind not in ("boolean", "tropical") or (problem.start is None and n > 10_000):
        return None
    rows, columns, weights = (
        np.concatenate(c)
        for c in zip(
            *((e.source + p * n, e.target + q * n, e.weight) for (p, q), e in problem.moves.items()), strict=True
        )
    )
    product = csr_matrix((weights.astype(float), (rows, columns)), shape=(n * problem.states,) * 2)
    sources = [problem.start] if problem.start is not None else np.flatnonzero(np.diff(product.indptr)[:n])

    def run() -> Result:
        if kind == "boolean":
            pairs = 0
            for source in sources:
                seen = np.zeros((problem.states, n), bool)
                seen.flat[csgraph.breadth_first_order(product, source, return_predecessors=False)] = True
                pairs += int(np.count_nonzero(seen[problem.finals].any(axis=0)))
            return pairs, None
        costs = csgraph.dijkstra(product, indices=sources).reshape(len(sources), -1, n)[:, problem.finals].min(axis=1)
        costs = costs[np.isfinite(costs)]
        return costs.size, int(costs.max())

    return run


def duckdb(problem: Problem) -> Run | None:
    import duckdb

    db, kind = duckdb.connect(config={"memory_limit": "8GB"}), problem.work.semiring
    db.register("frame", pd.concat(e.assign(p=p, q=q) for (p, q), e in problem.moves.items()))
    db.execute("CREATE TABLE e AS SELECT source::INT a, target::INT b, weight::BIGINT w, p::INT p, q::INT q FROM frame")
    seeds = f"range({problem.nodes})" if problem.start is None else f"range({problem.start}, {problem.start + 1})"
    seed, join = "SELECT range::INT, range::INT, 0", "FROM r JOIN e ON e.a = r.v AND e.p = r.p"
    step = {"tropical": "r.w + e.w", "fuzzy": "greatest(r.w, e.w)"}.get(kind)
    if kind == "boolean":
        closure, merge = f"r(s, v, p) AS ({seed} FROM {seeds} UNION SELECT s, b, q {join})", "NULL"
    elif kind == "multiplicity":
        closure, merge = (
            (
                f"r(s, v, p, w) AS ({seed}, 1::BIGINT FROM {seeds} UNION ALL "
                f"SELECT s, b, q, sum(r.w * e.w)::BIGINT {join} GROUP BY ALL)"
            ),
            "sum(w)",
        )
    else:
        closure, merge = (
            (
                f"r(s, v, p, w) USING KEY (s, v, p) AS ({seed}, 0::BIGINT FROM {seeds} UNION ALL "
                f"SELECT c.* FROM (SELECT s, b, q, min({step}) w {join} GROUP BY ALL) c "
                "LEFT JOIN recurring.r k ON (k.s, k.v, k.p) = (c.s, c.b, c.q) "
                "WHERE k.w IS NULL OR c.w < k.w)"
            ),
            "min(w)",
        )
    sql = (
        f"WITH RECURSIVE {closure} SELECT count(*), max(x) FROM (SELECT s, v, {merge} x FROM r "
        f"WHERE p IN ({', '.join(map(str, problem.finals))}) GROUP BY s, v)"
    )
    return lambda: db.execute(sql).fetchone()


def oxigraph(problem: Problem) -> Run | None:
    import pyoxigraph as ox

    work = problem.work
    if work.semiring != "boolean":
        return None
    edges = (
        problem.edges if work.query == "_+" else problem.edges[problem.edges.label.isin(re.findall(r"\w+", work.query))]
    )
    store = ox.Store()
    store.bulk_load(
        "".join(
            f"<x:{a}> <x:{r}> <x:{b}> .\n" for a, r, b in zip(edges.source, edges.label, edges.target, strict=True)
        ),
        ox.RdfFormat.N_TRIPLES,
    )
    path = re.sub(r"\w+", lambda m: "(!<x:>)" if m[0] == "_" else f"<x:{m[0]}>", work.query)
    a, b = (f"<x:{problem.start}>" if end else free for end, free in ((work.source, "?a"), (work.target, "?b")))
    query = f"SELECT (COUNT(*) AS ?n) {{ SELECT DISTINCT * {{ {a} {path} {b} }} }}"
    return lambda: (int(next(iter(store.query(query)))["n"].value), None)


def kuzu(problem: Problem) -> Run | None:
    """Closures of one label class only. Kuzu leaves out pairs (a, a), so its count goes unchecked."""
    import kuzu

    kind = problem.work.semiring
    if kind not in ("boolean", "tropical") or not re.fullmatch(r"(\w+|\([\w|]+\))[+*]", problem.work.query):
        return None
    db = kuzu.Connection(kuzu.Database(buffer_pool_size=8 << 30))
    db.execute("CREATE NODE TABLE N(id INT64 PRIMARY KEY); CREATE REL TABLE E(FROM N TO N, w INT64)")
    with tempfile.TemporaryDirectory() as folder:
        for table, frame in (("N", pd.Series(range(problem.nodes))), ("E", next(iter(problem.moves.values())))):
            frame.to_csv(f"{folder}/{table}.csv", index=False, header=False)
            db.execute(f"COPY {table} FROM '{folder}/{table}.csv'")
    mode = "WSHORTEST(w)" if kind == "tropical" else "SHORTEST"
    where = "" if problem.start is None else f"WHERE a.id = {problem.start}"
    return lambda: db.execute(f"MATCH (a:N)-[e:E* {mode} 1..30]->(b:N) {where} RETURN count(*)") and None


PEERS = {"GraphBLAS": graphblas, "SciPy": scipy, "DuckDB": duckdb, "Oxigraph": oxigraph, "Kùzu": kuzu}
