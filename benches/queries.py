"""Twelve queries beside five engines. All must report the same number of pairs and greatest weight."""

import contextlib
import multiprocessing
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path

from harness import best, figure, load, row, table
from peers import PEERS, Result, Run
from problem import Problem, Work, read_graph

WORKLOADS = [
    Work("wordnet", "boolean", "hypernym+"),
    Work("wordnet", "boolean", "(hypernym|instance_of)*/part_of+"),
    Work("wordnet", "boolean", "instance_of/hypernym*", target="entity.n.01"),
    Work("wordnet", "tropical", "_*", "dog.n.01"),
    Work("wordnet", "multiplicity", "hypernym{1,12}"),
    Work("flights", "boolean", "_+"),
    Work("flights", "tropical", "(AA|BA|IB|QF|CX|JL)+"),
    Work("flights", "tropical", "_+"),
    Work("flights", "tropical", "_+", "JFK"),
    Work("flights", "fuzzy", "_+", "JFK"),
    Work("skewed", "boolean", "a/(b|c)*/d", "v1"),
    Work("skewed", "tropical", "(a|b)+", "v1"),
]
LIMIT_SECONDS = 60


def time_peer(peer: Callable[[Problem], Run | None], problem: Problem) -> tuple[float, Result] | None:
    """The best of three in milliseconds; None where the peer cannot ask this, fails or passes the limit."""

    def measure(pipe: Connection) -> None:
        run = peer(problem)
        for _ in range(3):
            if run is None:
                break
            began = time.perf_counter()
            result = run()
            pipe.send(((time.perf_counter() - began) * 1000, result))
            if time.perf_counter() - began > 5:
                break

    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=measure, args=(theirs,))
    child.start()
    theirs.close()
    runs: list[tuple[float, Result]] = []
    with contextlib.suppress(EOFError):
        while ours.poll(LIMIT_SECONDS):
            runs.append(ours.recv())
    child.kill()
    return min(runs, key=lambda run: run[0], default=None)


def measure(graphs: dict[str, Path], peers: list[str]) -> None:
    table("graph", "semiring", "query", "pairs", *peers, "rpq", "ratio")
    for name, path in graphs.items():
        graph = read_graph(path)
        for work in (work for work in WORKLOADS if work.graph == name):
            problem = Problem(work, *graph)
            runs = [time_peer(PEERS[peer], problem) for peer in peers]
            reply = best(load(path), f"semiring {work.semiring}", work.command())
            ours = reply["total"], None if work.semiring == "boolean" else int(reply["max"])
            if any(run and run[1] and tuple(run[1]) != ours for run in runs):
                raise RuntimeError(f"the engines disagree on {work}: rpq has {ours}, the others {runs}")
            ratio = min((run[0] for run in runs if run), default=float("nan")) / reply["elapsed_ms"]
            query = "`" + work.command().removeprefix("count ").replace("|", "\\|") + "`"
            times = [figure(run[0]) if run else "–" for run in runs]
            row(name, work.semiring, query, f"{ours[0]:,}", *times, figure(reply["elapsed_ms"]), f"{ratio:.1f}×")
