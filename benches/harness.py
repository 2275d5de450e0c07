"""Runs the release build of rpq and reads its own timings."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

RPQ = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).resolve().parents[1] / "target")) / "release/rpq"

# A child's peak memory starts at its parent's, so a small process must be the parent.
STOPWATCH = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""

Reply = dict[str, Any]


def replies(*commands: str) -> list[Reply]:
    """The reply to each command, run in one fresh process."""
    arguments = [str(RPQ), "--format", "json", "--timing"]
    done = subprocess.run(arguments, input="\n".join(commands), text=True, check=True, capture_output=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def best(*commands: str, runs: int = 3) -> Reply:
    """The quickest reply to the last command, over several fresh processes."""
    return min((replies(*commands)[-1] for _ in range(runs)), key=lambda reply: float(reply["elapsed_ms"]))


def whole_process(*commands: str, output: str = "table") -> tuple[float, int]:
    """Seconds and peak bytes of one process whose output is thrown away."""
    arguments = [sys.executable, "-S", "-c", STOPWATCH, str(RPQ), "--format", output, "-c", "\n".join(commands)]
    seconds, kilobytes = subprocess.run(arguments, text=True, check=True, capture_output=True).stdout.split()
    return float(seconds), int(kilobytes) * 1024


def written(output: Path, *commands: str) -> float:
    """The milliseconds that the last command takes to write its rows to a CSV file."""
    arguments = [str(RPQ), "--format", "csv", "--timing", "-c", "\n".join(commands)]
    with output.open("w") as out:
        done = subprocess.run(arguments, text=True, check=True, stdout=out, stderr=subprocess.PIPE)
    return float(done.stderr.splitlines()[-1].strip("( ms)"))


def load(path: Path) -> str:
    return f"load {json.dumps(str(path), ensure_ascii=False)}"


def table(*headings: str) -> None:
    """Starts a Markdown table."""
    print()
    row(*headings)
    row(*["---"] * len(headings))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def figure(number: float) -> str:
    """About three significant digits."""
    return f"{number:,.0f}" if number >= 100 else f"{number:.1f}" if number >= 10 else f"{number:.2f}"
