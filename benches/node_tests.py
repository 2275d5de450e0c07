"""What a test on every step costs, and how soon `rank` stops."""

from pathlib import Path

from harness import best, figure, load, row, table


def measure(flights: Path, skewed: Path) -> None:
    """The test passes all nodes but one, so that it saves no work."""
    table("graph", "semiring", "command", "plain", "tested", "ratio")
    cases = [
        ("flights", flights, "ATH", "boolean", "count {}+"),
        ("flights", flights, "ATH", "tropical", "count {}+"),
        ("flights", flights, "ATH", "multiplicity", "count {}{{1,2}}"),
        ("skewed", skewed, "v7", "boolean", "count {}+ from v1"),
        ("skewed", skewed, "v7", "tropical", "count {}+ from v1"),
        ("skewed", skewed, "v7", "tropical", "count {}+ to v1"),
    ]
    for name, path, avoided, semiring, command in cases:
        setup = load(path), f"semiring {semiring}"
        plain = best(*setup, command.format("_"))["elapsed_ms"]
        tested = best(*setup, command.format(f"(_/[id!={avoided}])"))["elapsed_ms"]
        row(name, semiring, f"`{command.format('_')}`", figure(plain), figure(tested), figure(tested / plain))

    table("command, in `tropical`", "ms")
    for path, command in [(skewed, "rank _+ from v1 limit 20"), (flights, "rank _+ limit 20")]:
        row(f"`{command}` on {path.stem}", figure(best(load(path), "semiring tropical", command)["elapsed_ms"]))
