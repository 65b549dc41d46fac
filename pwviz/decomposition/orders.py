"""Near-linear vertex orders for one connected graph, and the measure by which they are compared."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, count
from typing import NamedTuple

from pwviz.decomposition.nice import last_uses
from pwviz.graph.connectivity import Adjacency, breadth_first

STATES_PER_VERTEX = 4
"""A typical growth of a table with each vertex in the bag, used to predict work."""
_GREEDY_VISITS = 4_000


class RatedOrder(NamedTuple):
    """Sorts the narrowest first, and among those the one with the least predicted work."""

    width: int
    work: int
    order: Sequence[int]


def rate(neighbors: Adjacency, order: Sequence[int]) -> RatedOrder:
    changes = [1] * len(order) + [0]
    for place in last_uses(neighbors, order):
        changes[place + 1] -= 1
    sizes = Counter(accumulate(changes[:-1]))
    work = sum(times * STATES_PER_VERTEX ** min(size, 64) for size, times in sizes.items())
    return RatedOrder(max(sizes) - 1, work, list(order))


def candidate_orders(neighbors: Adjacency) -> Iterator[list[int]]:
    yield list(range(len(neighbors)))
    from_far_end = peripheral_order(neighbors, 0)
    yield from_far_end
    yield _small_branches_first(neighbors, from_far_end)
    by_degree = sorted(range(len(neighbors)), key=lambda vertex: len(neighbors[vertex]))
    starts = dict.fromkeys([from_far_end[0], from_far_end[-1], *by_degree])
    for start in list(starts)[: max(1, min(8, _GREEDY_VISITS // len(neighbors)))]:
        yield _greedy(neighbors, start, newest_first=False)
        yield _greedy(neighbors, start, newest_first=True)


def peripheral_order(neighbors: Adjacency, vertex: int) -> list[int]:
    """Breadth first through the vertex's component, from a vertex on its rim."""
    return breadth_first(neighbors, breadth_first(neighbors, vertex)[-1])


def _greedy(neighbors: Adjacency, start: int, newest_first: bool) -> list[int]:
    """Always introduce the adjacent vertex that leaves the smallest bag behind."""
    unplaced_degree = [len(adjacent) for adjacent in neighbors]
    frees = [0] * len(neighbors)
    placed = [False] * len(neighbors)
    clock = count(0, -1 if newest_first else 1)
    discovered = {start: next(clock)}
    queue = [(0, 0, start)]
    order = []

    def offer(vertex: int) -> None:
        growth = (unplaced_degree[vertex] > 0) - frees[vertex]
        heapq.heappush(queue, (growth, discovered.setdefault(vertex, next(clock)), vertex))

    while queue:
        vertex = heapq.heappop(queue)[2]
        if placed[vertex]:
            continue
        placed[vertex] = True
        order.append(vertex)
        for other in neighbors[vertex]:
            unplaced_degree[other] -= 1
        for other in (vertex, *neighbors[vertex]):
            if not placed[other]:
                offer(other)
            elif unplaced_degree[other] == 1:
                awaited = next(near for near in neighbors[other] if not placed[near])
                frees[awaited] += 1
                offer(awaited)
    return order


def _small_branches_first(neighbors: Adjacency, levels: list[int]) -> list[int]:
    """Depth first through a spanning tree, the largest branch last. On a tree the width is logarithmic."""
    place = {vertex: index for index, vertex in enumerate(levels)}
    children: list[list[int]] = [[] for _ in levels]
    branch_size = [1] * len(levels)
    for vertex in reversed(levels[1:]):
        parent = min(neighbors[vertex], key=place.__getitem__)
        children[parent].append(vertex)
        branch_size[parent] += branch_size[vertex]
    order, stack = [], [levels[0]]
    while stack:
        order.append(stack.pop())
        stack += sorted(children[order[-1]], key=branch_size.__getitem__, reverse=True)
    return order
