"""A workload made ready for the peers, off the clock: an automaton whose transitions carry their edges."""

from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from harness import replies


class Work(NamedTuple):
    graph: str
    semiring: str
    query: str
    source: str | None = None
    target: str | None = None

    def command(self) -> str:
        ends = (("from", self.source), ("to", self.target))
        return f"count {self.query}" + "".join(f" {word} {node}" for word, node in ends if node)


def read_graph(path: Path) -> tuple[Any, Any]:
    """The edges with numbered ends, and the names of those numbers."""
    edges = pd.read_csv(path, keep_default_na=False, dtype={"label": "category"})
    ids, names = pd.factorize(pd.concat([edges.source, edges.target]))
    edges["source"], edges["target"] = ids[: len(edges)], ids[len(edges) :]
    edges["weight"] = edges.get("weight", 1)
    return edges, names


class Problem:
    """With a fixed target, the query and the edges are reversed."""

    def __init__(self, work: Work, edges: Any, names: Any) -> None:
        self.work, self.edges, self.nodes = work, edges, len(names)
        end = work.source or work.target
        self.start: int | None = names.get_loc(end) if end else None
        query = f"^({work.query})" if work.target else work.query
        automaton = replies("semiring multiplicity", f"query {query}", "show query")[-1]
        self.states: int = automaton["states"]
        self.finals = [int(state[1:]) for state in automaton["final"]]
        self.moves: dict[tuple[int, int], Any] = {}
        for move in automaton["rows"]:
            labels = move["label"].strip("^()").split("|")
            part = edges if labels == ["_"] else edges[edges.label.isin(labels)]
            part = part.rename(columns={"source": "target", "target": "source"}) if work.target else part
            merge = "sum" if work.semiring == "multiplicity" else "min"
            states = int(move["from"][1:]), int(move["to"][1:])
            self.moves[states] = part.groupby(["source", "target"], as_index=False).weight.agg(merge)
