"""Quick searches for structures that rule a solution out. Finding none proves nothing."""

from collections import Counter
from typing import Any

from pwviz.graph.connectivity import components
from pwviz.graph.model import Graph
from pwviz.problems.problem import Obstacle

_CLIQUE_STEPS = 50_000


def large_clique(graph: Graph, size: int) -> tuple[int, ...]:
    """Some vertices of that number that are all adjacent, or nothing."""
    usable = {vertex for vertex, adjacent in enumerate(graph.neighbors) if len(adjacent) >= size - 1}
    stack: list[tuple[tuple[int, ...], set[int]]] = [((), usable)]
    for _ in range(_CLIQUE_STEPS):
        if not stack:
            break
        clique, candidates = stack[-1]
        if len(clique) == size:
            return tuple(sorted(clique))
        if len(clique) + len(candidates) < size:
            stack.pop()
        else:
            vertex = candidates.pop()
            stack.append(((*clique, vertex), candidates & graph.neighbors[vertex]))
    return ()


def odd_cycle(graph: Graph) -> tuple[int, ...]:
    """An edge between two vertices of one breadth-first level closes an odd cycle."""
    parent, depth = _breadth_first_forest(graph)
    for u, v in graph.edges:
        if depth[u] == depth[v]:
            left, right = [u], [v]
            while left[-1] != right[-1]:
                left.append(parent[left[-1]])
                right.append(parent[right[-1]])
            return (*left, *right[-2::-1])
    return ()


def unequal_sides(graph: Graph) -> tuple[tuple[int, ...], int] | None:
    """If the graph is bipartite and its sides differ in size: the larger side, and the size of the other."""
    depth = _breadth_first_forest(graph)[1]
    if any(depth[u] == depth[v] for u, v in graph.edges):
        return None
    sides = (tuple(vertex for vertex in range(len(graph)) if depth[vertex] % 2 == parity) for parity in (0, 1))
    smaller, larger = sorted(sides, key=len)
    return (larger, len(smaller)) if len(larger) > len(smaller) else None


def disconnection(graph: Graph) -> Obstacle | None:
    parts = sorted(components(graph.neighbors), key=len)
    if len(parts) < 2:
        return None
    ends = f"{graph.labels[parts[0][0]]} to {graph.labels[parts[-1][0]]}"
    return Obstacle(
        f"the graph is disconnected: it has {len(parts):,} parts, and no path joins {ends}", tuple(parts[0])
    )


def worst_cut_vertex(graph: Graph) -> tuple[int, int]:
    """The vertex whose removal splits its component into the most parts, and how many."""
    import networkx as nx

    blocks: Any = nx.biconnected_components(nx.Graph(list(graph.edges)))
    parts = Counter(vertex for block in blocks for vertex in sorted(block))
    return parts.most_common(1)[0] if parts else (0, 0)


def _breadth_first_forest(graph: Graph) -> tuple[dict[int, int], dict[int, int]]:
    parent: dict[int, int] = {}
    depth: dict[int, int] = {}
    for root, *others in components(graph.neighbors):
        depth[root] = 0
        for vertex in others:
            parent[vertex] = min((near for near in graph.neighbors[vertex] if near in depth), key=depth.__getitem__)
            depth[vertex] = depth[parent[vertex]] + 1
    return parent, depth
