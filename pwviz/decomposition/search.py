"""The search for a narrow decomposition: quick orders first, then ever wider beams, one component at a time."""

import time
from contextlib import suppress
from dataclasses import replace

from pwviz.decomposition.beam import beam_search
from pwviz.decomposition.bounds import contraction_bound
from pwviz.decomposition.nice import Decomposition, from_order
from pwviz.decomposition.orders import RatedOrder, candidate_orders, rate
from pwviz.graph.connectivity import Adjacency, components
from pwviz.graph.model import Graph
from pwviz.progress import Progress, silent

DEFAULT_TIME_LIMIT = 10.0
_ACTIVITY = "Looking for a narrow decomposition"
_LEAST_EFFORT, _MOST_EFFORT = 400_000, 6_000_000
_LARGEST_BEAM_GRAPH = 1_500
_WIDEST_BEAM = 300_000
_POLISHING_BEAM = 32


class _Spent(Exception):
    pass


class _Allowance:
    """Seconds if a time limit is given; else a count of steps, so that the result is the same on every machine."""

    def __init__(self, steps: int, seconds: float | None, progress: Progress) -> None:
        self._steps, self._seconds, self._progress = steps, seconds, progress
        self._used = 0
        self._started = time.monotonic()

    def spend(self, steps: int) -> None:
        self._used += steps
        used, allowed = (
            (self._used, self._steps) if self._seconds is None else (time.monotonic() - self._started, self._seconds)
        )
        if used >= allowed:
            raise _Spent
        self._progress(_ACTIVITY, used / allowed)


class _Component:
    def __init__(self, graph: Graph, vertices: list[int], progress: Progress) -> None:
        self.vertices = sorted(vertices)
        local = {vertex: place for place, vertex in enumerate(self.vertices)}
        self.neighbors: Adjacency = [sorted(local[near] for near in graph.neighbors[each]) for each in self.vertices]
        self.best = rate(self.neighbors, range(len(vertices)))
        for order in candidate_orders(self.neighbors) if len(vertices) > 2 else ():
            progress(_ACTIVITY, 0)
            self._consider(order)

    def narrow(self, lower_bound: int, allowance: _Allowance) -> int:
        """Search until the width meets the bound or is proven least. Returns the bound, raised by such a proof."""
        beam = 1
        while self.best.width > lower_bound and beam <= _WIDEST_BEAM:
            found = beam_search(self.neighbors, self.best.width - 1, beam, allowance.spend)
            if found.order:
                self._consider(found.order)
            elif found.exhaustive:
                return self.best.width
            else:
                beam *= 4
        return lower_bound

    def polish(self, allowance: _Allowance) -> None:
        """Look for less work at the same width."""
        for beam in (2, _POLISHING_BEAM):
            if order := beam_search(self.neighbors, self.best.width, beam, allowance.spend).order:
                self._consider(order)

    def _consider(self, order: list[int]) -> None:
        for rated in (rate(self.neighbors, order), rate(self.neighbors, order[::-1])):
            if _cost(rated) < _cost(self.best):
                self.best = rated


def _cost(rated: RatedOrder) -> tuple[int, int]:
    return rated.width, rated.work


def best_found(graph: Graph, time_limit: float | None = None, progress: Progress = silent) -> Decomposition:
    """The best decomposition found in the time given, or without one in about as long as a DP on it would take."""
    parts = [_Component(graph, vertices, progress) for vertices in components(graph.neighbors)]
    lower_bound = contraction_bound(graph.neighbors)
    effort = min(_MOST_EFFORT, max(_LEAST_EFFORT, 10 * sum(part.best.work for part in parts)))
    searched = [part for part in parts if 2 < len(part.vertices) <= _LARGEST_BEAM_GRAPH]
    searched.sort(key=lambda part: _cost(part.best), reverse=True)
    with suppress(_Spent):
        allowance = _Allowance(effort, time_limit, progress)
        for part in searched:
            lower_bound = part.narrow(lower_bound, allowance)
    with suppress(_Spent):
        allowance = _Allowance(effort // 4, None, progress)
        for part in searched if time_limit != 0 else ():
            part.polish(allowance)
    order = [part.vertices[place] for part in parts for place in part.best.order]
    return replace(from_order(graph.neighbors, order), lower_bound=lower_bound)
