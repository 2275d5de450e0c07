"""How many requests a query makes of a PostgreSQL table, by the depth of its paths and the table's size."""

import subprocess

import graphs
from harness import figure, replies, row, table

TABLE = "rpq_benchmark_edges"


def measure(url: str) -> None:
    """Makes the table in the database at `url`, and drops it afterwards. It needs `psql`."""

    def psql(*statements: str, text: str = "") -> None:
        arguments = ["psql", url, "-q", "-v", "ON_ERROR_STOP=1", *(f"-c{statement}" for statement in statements)]
        subprocess.run(arguments, input=text, text=True, check=True)

    table("edges in the table", "query", "answers", "requests", "edges fetched", "ms")
    for edges in (1_000_000, 10_000_000):
        psql(f"CREATE UNLOGGED TABLE {TABLE} (source text, label text, target text, weight int)")
        try:
            indexing = f"CREATE INDEX ON {TABLE} (source, label)", f"ANALYZE {TABLE}"
            psql(f"COPY {TABLE} FROM STDIN CSV HEADER", *indexing, text=graphs.skewed(edges).read_text())
            for depth in (1, 2, 4, 8):
                query = f"count (a|b){{{depth}}} from v1"
                _, count, info = replies(f"attach postgres {url} table={TABLE}", query, "info")
                shown = "`" + query.replace("|", "\\|") + "`"
                sizes = (f"{size:,}" for size in (count["total"], info["requests"], info["edges"]))
                row(f"{edges:,}", shown, *sizes, figure(count["elapsed_ms"]))
        finally:
            psql(f"DROP TABLE {TABLE}")
