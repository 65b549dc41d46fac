"""Answers in the user's own vertex ids, as the command line and the Python functions give them."""

from collections.abc import Hashable
from typing import Any

from pwviz.decomposition.nice import Decomposition
from pwviz.errors import LimitError
from pwviz.graph.model import Graph
from pwviz.solving import Answer, Status, budget_advice


def require_answered(answer: Answer, how_to_raise_budget: str) -> None:
    if answer.status is Status.OVER_BUDGET:
        raise LimitError(f"{answer.reason}. {budget_advice(answer)} ({how_to_raise_budget}).")


def solution_in_ids(answer: Answer) -> dict[str, Any] | None:
    solution, ids = answer.solution, answer.graph.ids
    if solution is None:
        return None
    parts = {
        "vertices": [ids[vertex] for vertex in sorted(solution.vertices)],
        "edges": [(ids[u], ids[v]) for u, v in sorted(solution.edges)],
        "colors": {ids[vertex]: color for vertex, color in sorted(solution.colors.items())},
        "pieces": [piece._asdict() for piece in sorted(solution.pieces)],
    }
    return {key: parts[key] for key in answer.problem.solution_keys}


def bags_in_ids(graph: Graph, decomposition: Decomposition) -> list[list[Hashable]]:
    return [[graph.ids[vertex] for vertex in bag] for bag in decomposition.bags()]
