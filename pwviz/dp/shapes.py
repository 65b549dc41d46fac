"""Walking a decomposition as the shapes that a formulation sees."""

from collections.abc import Hashable, Iterator, Sequence

from pwviz.decomposition.nice import Decomposition
from pwviz.dp.formulation import Node, without
from pwviz.graph.model import Graph


def shapes(
    graph: Graph,
    decomposition: Decomposition,
    context: Sequence[Hashable] | None,
    start: int = 0,
    bag: tuple[int, ...] = (),
) -> Iterator[tuple[Node, tuple[int, ...]]]:
    """Each node's shape and the vertex in each of its slots, from node `start`, before which the bag was `bag`."""
    last = len(decomposition) - 1
    for index in range(start, last + 1):
        introduces, vertex = decomposition.events[index]
        scope = (*bag, vertex) if introduces else bag
        adjacent = graph.neighbors[vertex]
        node = Node(
            introduces,
            len(scope),
            scope.index(vertex),
            tuple([slot for slot, other in enumerate(scope) if other in adjacent]),
            () if context is None else tuple([context[other] for other in scope]),
            index == last,
        )
        yield node, scope
        bag = scope if introduces else without(scope, node.slot)
