"""The best solution by trying every candidate against the problem's definition."""

from itertools import chain, combinations, product

from pwviz.dp.solution import Placement, Solution

MAXIMIZED = {"independent-set", "max-leaf-tree", "max-matching", "max-average-path", "rectangle-packing"}


def subsets(items):
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


def partitions(size, most_parts):
    found = [()]
    for _ in range(size):
        found = [(*start, part) for start in found for part in range(1, min(most_parts, max(start, default=0) + 1) + 1)]
    return found


def packings(problem, graph):
    free = set(graph.grid.cells) if graph.grid else set()
    found = [((), frozenset())]
    for (row, column), (height, width) in product(sorted(free), problem.pieces):
        piece = Placement(row, column, height, width)
        cells = frozenset(piece.cells())
        found += [((*pieces, piece), used | cells) for pieces, used in found if cells <= free and not cells & used]
    return [Solution(pieces=pieces) for pieces, _ in found]


def candidates(problem, graph):
    everyone, edges = range(len(graph)), list(graph.edges)
    match problem.solution_keys:
        case ("colors",):
            most = problem.settings.get("colors", len(graph))
            return (Solution(colors=dict(enumerate(parts))) for parts in partitions(len(graph), most))
        case ("vertices",):
            return (Solution(vertices=chosen) for chosen in subsets(everyone))
        case ("edges",):
            return (Solution(edges=chosen) for chosen in subsets(edges) if len(chosen) <= len(graph))
        case ("vertices", "edges"):
            longer = (Solution(tuple({*chain(*some)}), some) for some in subsets(edges) if 0 < len(some) < len(graph))
            return chain((Solution((vertex,)) for vertex in everyone), longer)
    return packings(problem, graph)


def optimum(problem, graph):
    """Whether there is a solution, and the best value."""
    values = [problem.worth(graph, each) for each in candidates(problem, graph) if not problem.violation(graph, each)]
    if not values or problem.value_name is None:
        return bool(values), None
    return True, max(values) if problem.name in MAXIMIZED else min(values)
