"""Beam search for a vertex order of bounded width, on vertex sets held as bit masks."""

import heapq
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pwviz.decomposition.orders import STATES_PER_VERTEX
from pwviz.graph.connectivity import Adjacency

_STEPS_PER_EXTENSION = 20


class _Prefix(NamedTuple):
    """The start of a decomposition. To forget a vertex, it and all its neighbours must have been introduced."""

    bag_size: int
    work: int
    forgotten: int
    introduced: int
    history: "_History"


_History = tuple[int, "_History"] | None


class BeamResult(NamedTuple):
    order: list[int] | None
    exhaustive: bool
    """No prefix was dropped, so a missing order proves that none exists."""


def beam_search(neighbors: Adjacency, width: int, beam: int, spend: Callable[[int], None]) -> BeamResult:
    """Look for an order of at most this width, keeping `beam` prefixes of each length. `spend` is told of the work."""
    size = len(neighbors)
    closed = [sum(1 << other for other in adjacent) | 1 << vertex for vertex, adjacent in enumerate(neighbors)]
    levels: list[dict[int, _Prefix]] = [{} for _ in range(size + 1)]
    levels[0][0] = _Prefix(0, 0, 0, 0, None)
    exhaustive = True
    for level in levels[:-1]:
        exhaustive &= len(level) <= beam
        for prefix in heapq.nsmallest(beam, level.values()):
            extensions = list(_extensions(prefix, closed, width))
            spend(size + _STEPS_PER_EXTENSION * (1 + len(extensions)))
            for longer in extensions:
                rivals = levels[longer.forgotten.bit_count()]
                if longer.forgotten not in rivals or longer.work < rivals[longer.forgotten].work:
                    rivals[longer.forgotten] = longer
        level.clear()
    finished = next(iter(levels[size].values()), None)
    return BeamResult(finished and _introduction_order(finished.history, neighbors), exhaustive)


def _extensions(prefix: _Prefix, closed: list[int], width: int) -> Iterator[_Prefix]:
    bag_size, work, forgotten, introduced, history = prefix
    for arrivals, vertex in _choices(introduced ^ forgotten, ~introduced, closed, width + 1 - bag_size):
        added = STATES_PER_VERTEX ** (bag_size + arrivals) if arrivals else 0
        yield _Prefix(
            bag_size + arrivals - 1,
            work + added,
            forgotten | 1 << vertex,
            introduced | closed[vertex],
            (vertex, history),
        )


def _choices(bag: int, unseen: int, closed: list[int], room: int) -> list[tuple[int, int]]:
    """The vertices that could be forgotten next, each after the number of arrivals that this calls for.

    Where one of them does not make the bag grow, nothing is lost by forgetting it now and trying no other.
    """
    while bag:
        vertex = (bag & -bag).bit_length() - 1
        if not closed[vertex] & unseen:
            return [(0, vertex)]
        bag &= bag - 1
    arrivals = [(neighborhood & unseen).bit_count() for neighborhood in closed]
    if 1 in arrivals and room:
        return [(1, arrivals.index(1))]
    return [(count, vertex) for vertex, count in enumerate(arrivals) if 0 < count <= room]


def _introduction_order(history: _History, neighbors: Adjacency) -> list[int]:
    forgetting = []
    while history:
        vertex, history = history
        forgetting.append(vertex)
    return list(dict.fromkeys(near for vertex in reversed(forgetting) for near in (vertex, *sorted(neighbors[vertex]))))
