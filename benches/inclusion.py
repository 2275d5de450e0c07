"""Boolean `compare` beside Mata, whose automata are built off the clock."""

import csv
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from harness import best, figure, load, row, table


def mata(path: Path) -> tuple[float, list[bool]]:
    """Milliseconds, and whether a-to-b includes c-to-d and the other way round."""
    from libmata.nfa import nfa

    symbols: dict[str, int] = {}
    out: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for source, label, target in list(csv.reader(path.read_text().splitlines()))[1:]:
        out[source].append((symbols.setdefault(label, len(symbols)), target))

    def build(start: str, end: str) -> Any:
        number, order, moves = {start: 0, end: 1}, [start], []
        for node in order:
            for symbol, target in out[node]:
                if target not in number:
                    number[target] = len(number)
                    order.append(target)
                moves.append((number[node], symbol, number[target]))
        automaton = nfa.Nfa(len(number))
        automaton.make_initial_state(0)
        automaton.make_final_state(1)
        for move in moves:
            automaton.add_transition(*move)
        return automaton

    left, right = build("a", "b"), build("c", "d")
    began = time.perf_counter()
    verdicts = [nfa.is_included(right, left), nfa.is_included(left, right)]
    return (time.perf_counter() - began) * 1000, verdicts


def measure(name: str, paths: list[Path]) -> None:
    ours, theirs, timed = 0.0, 0.0, 0
    for path in paths:
        reply = best(load(path), "query _*", "compare (a,b) (c,d)")
        # Mata has no time limit, so a pair that rpq leaves open is not put to it.
        if reply["verdict"] != "unknown":
            elapsed, verdicts = min(mata(path) for _ in range(3))
            if verdicts != [reply["forward"]["holds"], reply["backward"]["holds"]]:
                raise RuntimeError(f"rpq and Mata disagree on {path}")
            ours, theirs, timed = ours + reply["elapsed_ms"], theirs + elapsed, timed + 1
    table("automata", "pairs timed", "Mata, ms", "rpq, ms", "ratio")
    row(name, f"{timed} of {len(paths)}", figure(theirs), figure(ours), f"{theirs / ours:.1f}×")
