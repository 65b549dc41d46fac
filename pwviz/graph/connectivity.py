"""Connected components and degrees of an edge set, without recursion."""

from collections.abc import Collection, Iterable, Sequence

from pwviz.graph.model import Link

Adjacency = Sequence[Collection[int]]


def adjacency(size: int, edges: Iterable[Link]) -> list[list[int]]:
    neighbors: list[list[int]] = [[] for _ in range(size)]
    for u, v in edges:
        neighbors[u].append(v)
        neighbors[v].append(u)
    return neighbors


def breadth_first(neighbors: Adjacency, start: int) -> list[int]:
    """The component of `start`, nearest vertices first and among those the ones of least degree."""
    order, seen = [start], {start}
    for vertex in order:
        fresh = [other for other in neighbors[vertex] if other not in seen]
        if len(fresh) > 1:
            fresh.sort(key=lambda other: (len(neighbors[other]), other))
        seen.update(fresh)
        order += fresh
    return order


def components(neighbors: Adjacency) -> list[list[int]]:
    found: list[list[int]] = []
    seen: set[int] = set()
    for vertex in range(len(neighbors)):
        if vertex not in seen:
            found.append(breadth_first(neighbors, vertex))
            seen.update(found[-1])
    return found
