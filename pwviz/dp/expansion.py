"""Making a transition: the only place where a formulation's `expand` runs for a whole table."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import compress, count, islice, product, repeat, starmap
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pwviz.dp.budget import Meter, OverBudget
from pwviz.dp.cost import as_cost
from pwviz.dp.formulation import Formulation, Move, Node, State
from pwviz.dp.transition import StateSet, Transition

_MOVES_BETWEEN_CHECKS = 1024
_MOST_POOLED_MOVES = 400_000
_LARGEST_PIECE = 8192
"""One call into C over a whole large table would hold the interpreter, and so the window, for too long."""
_STATE, _COST = attrgetter("state"), attrgetter("cost")
Pulse = Callable[[], None]
Rows = NDArray[np.int64]


class Pool:
    """The moves of every state that one shape has met, so that none is expanded twice in whatever table it recurs."""

    def __init__(self, formulation: Formulation, node: Node, most_actions: int) -> None:
        self._formulation, self._node = formulation, node
        self.actions = tuple(islice(formulation.actions(node), most_actions + 1))
        if len(self.actions) > most_actions:
            raise OverBudget(f"it offers more than {most_actions:,} actions")
        self._sources: list[State] = []
        self._row_of: dict[State, int] = {}
        self._reached, self._costs = numbering(), numbering()
        self._accepted, self._targets, self._cost_ids = bytearray(), array("i"), array("i")

    def __len__(self) -> int:
        return len(self._accepted)

    def transition(self, states: StateSet, meter: Meter, pulse: Pulse) -> Transition:
        meter.spend_moves(len(states) * len(self.actions))
        made = self.select(self._rows_for(states, meter, pulse), pulse)
        meter.check_states(len(made.targets))
        return made

    def _rows_for(self, states: StateSet, meter: Meter, pulse: Pulse) -> Rows:
        # Indexed only now, because most shapes of an irregular graph never come back.
        for first in range(len(self._row_of), len(self._sources), _LARGEST_PIECE):
            self._row_of.update(zip(self._sources[first : first + _LARGEST_PIECE], count(first)))
        rows = np.full(len(states), -1)
        for first in range(0, len(states) if self._row_of else 0, _LARGEST_PIECE):
            piece = states.rows[first : first + _LARGEST_PIECE]
            rows[first : first + len(piece)] = np.fromiter(map(self._row_of.get, piece, repeat(-1)), dtype=np.int64)
        unknown = list(compress(states.rows, (rows < 0).tobytes()))
        rows[rows < 0] = len(self._sources) + np.arange(len(unknown))
        self._sources += unknown
        self.expand(unknown, meter, pulse)
        return rows

    def expand(self, states: Sequence[State], meter: Meter, pulse: Pulse) -> None:
        # The loops are left to itertools and map, which run them faster than Python would.
        formulation, reached_before = self._formulation, len(self._reached)
        trials = starmap(formulation.expand, product(states, [self._node], self.actions))
        is_normalized = type(formulation).normalize is not Formulation.normalize
        while results := list(islice(trials, _MOVES_BETWEEN_CHECKS)):
            are_moves = bytes(map(isinstance, results, repeat(Move)))
            moves = list(compress(results, are_moves))
            new_states = map(formulation.normalize, map(_STATE, moves)) if is_normalized else map(_STATE, moves)
            self._accepted += are_moves
            self._targets.extend(map(self._reached.__getitem__, new_states))
            self._cost_ids.extend(map(self._costs.__getitem__, map(_COST, moves)))
            meter.check_states(len(self._reached) - reached_before)
            pulse()

    def trials_of(self, rows: Rows) -> Rows:
        return np.ravel(rows[:, None] * len(self.actions) + np.arange(len(self.actions)))

    def select(self, rows: Rows, pulse: Pulse) -> Transition:
        accepted, pooled_trials = np.array(self._accepted, dtype=bool), self.trials_of(rows)
        trials = np.flatnonzero(accepted[pooled_trials])
        move_of = (np.cumsum(accepted) - 1)[pooled_trials]
        targets, reached = np.array(self._targets)[move_of[trials]], list(self._reached)
        ranking = _row_order(reached, np.flatnonzero(np.bincount(targets)).tolist(), pulse)
        row_of = np.empty(len(reached), dtype=np.int64)
        row_of[ranking] = np.arange(len(ranking))
        target_rows, shift = row_of[targets], len(pooled_trials).bit_length()
        by_target = np.sort(target_rows << shift | trials) & (1 << shift) - 1
        sources, action_ids = np.divmod(by_target.astype(np.int32), max(1, len(self.actions)))
        return Transition(
            actions=self.actions,
            tried=len(pooled_trials),
            targets=StateSet(tuple(map(reached.__getitem__, ranking))),
            starts=np.cumsum(np.bincount(target_rows + 1, minlength=1), dtype=np.int32),
            sources=sources,
            action_ids=action_ids,
            cost_ids=np.array(self._cost_ids, dtype=np.int32)[move_of[by_target]],
            costs=tuple(map(as_cost, self._costs)),
        )


class Expander:
    """Keeps the pools of the shapes met most recently."""

    def __init__(self, new_pool: Callable[[Node, int], Pool]) -> None:
        self._new_pool = new_pool
        self._pools: dict[Node, Pool] = {}
        self._pooled = 0

    def transition(self, node: Node, states: StateSet, meter: Meter, pulse: Pulse) -> Transition:
        # Taken out meanwhile, so that a pool whose work is cut short is not used again.
        pool = self._pools.pop(node) if node in self._pools else self._new_pool(node, meter.budget.states)
        self._pooled -= len(pool)
        while self._pooled > _MOST_POOLED_MOVES:
            self._pooled -= len(self._pools.pop(next(iter(self._pools))))
        made = pool.transition(states, meter, pulse)
        self._pools[node] = pool
        self._pooled += len(pool)
        return made


def numbering() -> defaultdict[Any, int]:
    """Gives each new key the next number."""
    return defaultdict(count().__next__)


def _row_order(states: list[State], used: list[int], pulse: Pulse) -> list[int]:
    """An order that depends on the set alone, so that equal sets share their moves and ties always break alike."""
    try:
        return _sorted_in_pieces(used, states.__getitem__, pulse)
    except TypeError:
        return _sorted_in_pieces(used, lambda place: repr(states[place]), pulse)


def _sorted_in_pieces(items: list[int], key: Callable[[int], Any], pulse: Pulse) -> list[int]:
    """The last sort only merges."""
    if len(items) > _LARGEST_PIECE:
        half = len(items) // 2
        items = _sorted_in_pieces(items[:half], key, pulse) + _sorted_in_pieces(items[half:], key, pulse)
        pulse()
    return sorted(items, key=key)
