"""How soon the commands about a pair show their rows, on the flights."""

from pathlib import Path

from harness import best, figure, load, row, table, whole_process

RADII = {"tropical": 20000, "fuzzy": 3873, "multiplicity": 3}
COMMANDS = ["why", "sphere inner K", "sphere outer K", "stripe K", "stripes", "bounded", "show sphere K"]


def measure(flights: Path) -> None:
    table("semiring", "query", "K", *(f"`{command}`" for command in COMMANDS))
    for semiring, k in RADII.items():
        for query in ("_{1,3}", "_+"):
            weights = "weights off" if semiring == "multiplicity" else "weights on"
            setup = load(flights), f"semiring {semiring}", weights, f"query {query}"
            asked = (best(*setup, f"{command.replace('K', str(k))} JFK SYD") for command in COMMANDS)
            row(semiring, f"`{query}`", k, *(figure(reply["elapsed_ms"]) for reply in asked))

    table("command", "ms")
    classes = best(load(flights), "semiring tropical", "query (AA|BA|QF){1,3}", "classes from JFK")
    row("tropical `classes from JFK` under `(AA\\|BA\\|QF){1,3}`", figure(classes["elapsed_ms"]))
    for output in ("csv", "json", "table"):
        seconds, _ = whole_process(load(flights), "ans _+", output=output)
        row(f"`ans _+`, ten million rows as {output}", figure(seconds * 1000))
