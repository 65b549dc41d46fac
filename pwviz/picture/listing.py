"""A solution as lines of text."""

from typing import NamedTuple

from pwviz.dp.solution import Solution
from pwviz.exact import format_number, format_value
from pwviz.graph.model import Graph
from pwviz.problems.problem import Problem


class Listing(NamedTuple):
    part_title: str
    amount_title: str
    lines: list[tuple[str, str]]
    has_total: bool
    """The first line is the value, and the others are its terms."""


def listing_of(problem: Problem, graph: Graph, solution: Solution) -> Listing:
    worth = problem.worth(graph, solution)
    if worth is not None and problem.value_name:
        terms = [(term.label, format_number(term.amount)) for term in problem.terms(graph, solution)]
        return Listing("term", problem.value_name, [(problem.combining, format_value(worth)), *terms], True)
    if "colors" in problem.solution_keys:
        return Listing(
            "vertex", "colour", [(graph.labels[v], str(color)) for v, color in sorted(solution.colors.items())], False
        )
    parts = [*(graph.labels[v] for v in sorted(solution.vertices)), *map(graph.edge_label, sorted(solution.edges))]
    return Listing("chosen", "", [(part, "") for part in parts], False)
