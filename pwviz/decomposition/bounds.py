"""A lower bound on pathwidth."""

import heapq

from pwviz.graph.connectivity import Adjacency


def contraction_bound(neighbors: Adjacency) -> int:
    """The largest minimum degree seen while contracting edges: no minor is wider than its graph."""
    minor = [set(adjacent) for adjacent in neighbors]
    queue = [(len(adjacent), vertex) for vertex, adjacent in enumerate(minor)]
    heapq.heapify(queue)
    bound = 0
    while queue:
        degree, vertex = heapq.heappop(queue)
        adjacent = minor[vertex]
        if not adjacent or degree != len(adjacent):
            continue
        bound = max(bound, degree)
        keeper = min(adjacent, key=lambda other: (len(minor[other]), other))
        minor[vertex] = set()
        for other in adjacent:
            minor[other].discard(vertex)
            if other != keeper:
                minor[other].add(keeper)
                minor[keeper].add(other)
        for other in adjacent:
            heapq.heappush(queue, (len(minor[other]), other))
    return bound
