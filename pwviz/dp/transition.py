"""The moves from one set of states through one node shape: expanded once in Python, then kept as arrays."""

import sys
from abc import abstractmethod
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pwviz.dp.budget import Meter, OverBudget
from pwviz.dp.cost import Cost, as_cost
from pwviz.dp.formulation import Action, Formulation, Move, Node, Reject, State
from pwviz.exact import Number

Indices = NDArray[np.int32]
_MOVES_BETWEEN_CHECKS = 4096


class StateSet:
    """The states of a table in their row order, with a hash that is computed once."""

    __slots__ = ("_hash", "rows")

    def __init__(self, rows: tuple[State, ...]) -> None:
        self.rows = rows
        self._hash = hash(rows)

    def __reduce__(self) -> tuple[type["StateSet"], tuple[tuple[State, ...]]]:
        return StateSet, (self.rows,)

    def __len__(self) -> int:
        return len(self.rows)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StateSet) and self.rows == other.rows

    def estimated_bytes(self) -> int:
        return len(self.rows) * (sys.getsizeof(self.rows[-1]) + 24) if self.rows else 0


class Record(NamedTuple):
    """What `expand` gave for every trial, for a formulation that cannot be asked again."""

    outcomes: tuple[Move | Reject, ...]
    outcome_ids: Indices
    states: Indices
    """The moves' states before they were normalised."""

    def outcome(self, trial: int) -> Move | Reject:
        found = self.outcomes[self.outcome_ids[trial]]
        return found if isinstance(found, Reject) else Move(int(self.states[trial]), found.cost, found.picks)


@dataclass(frozen=True, eq=False, slots=True)
class Transition:
    """The accepted moves, sorted by target row and within one target in the order in which they were tried."""

    actions: tuple[Action, ...]
    tried: int
    targets: StateSet
    starts: Indices
    """Per target row, where its moves start; one more entry ends the last row."""
    sources: Indices
    action_ids: Indices
    cost_ids: Indices
    costs: tuple[Cost, ...]
    record: Record | None = None

    @property
    def accepted(self) -> int:
        return len(self.sources)

    def into(self, row: int) -> slice:
        return slice(int(self.starts[row]), int(self.starts[row + 1]))

    def target_of(self, move: int) -> int:
        return int(np.searchsorted(self.starts, move, side="right")) - 1

    def array_bytes(self) -> int:
        return self.starts.nbytes + 3 * self.sources.nbytes + (8 * self.tried if self.record else 0)


class RemoteFormulation(Formulation):
    """One whose code runs elsewhere, and which therefore expands a whole table at a time."""

    source: str

    @abstractmethod
    def transition(self, node: Node, states: StateSet, meter: Meter, pulse: Callable[[], None]) -> Transition: ...


class MoveCache:
    """The transitions of one solve. Given those of an earlier solve, it expands only what that one did not."""

    def __init__(self, earlier: "MoveCache | None" = None) -> None:
        self._earlier = earlier._transitions if earlier else {}
        self._transitions: dict[tuple[Formulation, Node, StateSet], Transition] = {}
        self._state_sets: dict[StateSet, StateSet] = {}
        self.expansions = 0

    def transition(
        self, formulation: Formulation, node: Node, states: StateSet, meter: Meter, pulse: Callable[[], None]
    ) -> tuple[Transition, StateSet]:
        """The transition, and the one shared copy of its target states, which makes the next look-up cheap."""
        key = (formulation, node, states)
        found = self._transitions.get(key)
        if found is None:
            found = self._earlier.get(key)
            if found is None:
                if isinstance(formulation, RemoteFormulation):
                    found = formulation.transition(node, states, meter, pulse)
                else:
                    found = expand_table(formulation, node, states, meter, pulse, self._state_sets)
                self.expansions += 1
            else:
                # Reused moves are charged too, or the same run would pass its budget on a second try.
                meter.spend_moves(found.tried)
                meter.check_states(len(found.targets))
            is_new = found.targets not in self._state_sets
            self._state_sets.setdefault(found.targets, found.targets)
            meter.spend_memory(found.array_bytes() + is_new * found.targets.estimated_bytes())
            self._transitions[key] = found
        return found, self._state_sets[found.targets]

    def release_earlier(self) -> None:
        self._earlier = {}


def expand_table(
    formulation: Formulation,
    node: Node,
    states: StateSet,
    meter: Meter,
    pulse: Callable[[], None],
    shared: dict[StateSet, StateSet],
) -> Transition:
    actions = tuple(islice(formulation.actions(node), meter.budget.states + 1))
    if len(actions) > meter.budget.states:
        raise OverBudget(f"it offers more than {meter.budget.states:,} actions")
    meter.spend_moves(len(states) * len(actions))

    expand, normalize = formulation.expand, formulation.normalize
    reached: dict[State, int] = {}
    costs: dict[Cost | Number, int] = {}
    attempts: list[int] = []
    targets: list[int] = []
    cost_ids: list[int] = []
    next_check = 0
    for source, state in enumerate(states.rows):
        first_attempt = source * len(actions)
        if first_attempt >= next_check:
            next_check = first_attempt + _MOVES_BETWEEN_CHECKS
            meter.check_states(len(reached))
            pulse()
        for attempt, action in enumerate(actions, first_attempt):
            move = expand(state, node, action)
            if isinstance(move, Reject):
                continue
            attempts.append(attempt)
            targets.append(reached.setdefault(normalize(move.state), len(reached)))
            cost_ids.append(costs.setdefault(move.cost, len(costs)))
    meter.check_states(len(reached))

    rows = StateSet(_in_row_order(reached))
    row_of = np.empty(len(rows), dtype=np.int32)
    row_of[[reached[state] for state in rows.rows]] = np.arange(len(rows))
    target_rows = row_of[targets]
    by_target = np.argsort(target_rows, kind="stable")
    sources, action_ids = np.divmod(np.array(attempts, dtype=np.int64)[by_target], max(1, len(actions)))
    return Transition(
        actions=actions,
        tried=len(states) * len(actions),
        targets=shared.get(rows, rows),
        starts=np.searchsorted(target_rows[by_target], np.arange(len(rows) + 1)).astype(np.int32),
        sources=sources.astype(np.int32),
        action_ids=action_ids.astype(np.int32),
        cost_ids=np.array(cost_ids, dtype=np.int32)[by_target],
        costs=tuple(map(as_cost, costs)),
    )


def _in_row_order(states: Collection[State]) -> tuple[State, ...]:
    """An order that depends on the set alone, so that equal sets share their moves and ties always break alike."""
    try:
        return tuple(sorted(states))
    except TypeError:
        return tuple(sorted(states, key=repr))
