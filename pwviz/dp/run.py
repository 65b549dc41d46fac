"""A finished or interrupted run: a table per node, and the way back from any row."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pwviz.decomposition.nice import Decomposition
from pwviz.dp.formulation import Formulation, Move, Node, Objective, Reject, State
from pwviz.dp.solution import Pick, Solution, assemble
from pwviz.dp.transition import StateSet, Transition
from pwviz.errors import FormulationError
from pwviz.exact import Number, simplest
from pwviz.graph.model import Graph

Values = NDArray[Any]
"""Whole numbers: machine integers where they fit, Python's where they do not."""


@dataclass(frozen=True, eq=False, slots=True)
class Table:
    bag: tuple[int, ...]
    states: StateSet
    scaled_values: Values
    scale: int
    """Values are kept as multiples of 1/scale, which makes decimal weights exact."""

    def __len__(self) -> int:
        return len(self.states)

    def state(self, row: int) -> State:
        return self.states.rows[row]

    def value(self, row: int) -> Number:
        return self.unscaled(self.scaled_values[row])

    def unscaled(self, scaled: Any) -> Number:
        return int(scaled) if self.scale == 1 else simplest(Fraction(int(scaled), self.scale))


@dataclass(frozen=True, eq=False, slots=True)
class Step:
    """One nice node, bound to vertices, with the tables on both sides of it."""

    node: Node
    scope: tuple[int, ...]
    transition: Transition
    scaled_costs: Values
    before: Table
    table: Table

    @property
    def vertex(self) -> int:
        return self.scope[self.node.slot]


def offered_values(
    objective: Objective, before: Table, scale: int, transition: Transition, scaled_costs: Values, moves: slice
) -> Values:
    """The value that each of these moves offers its target row."""
    values = before.scaled_values[transition.sources[moves]].astype(scaled_costs.dtype, copy=False)
    if scale != before.scale:
        values = values * (scale // before.scale)
    costs = scaled_costs[transition.cost_ids[moves]]
    offers: Values = np.maximum(values, costs) if objective is Objective.MINIMIZE_LARGEST else values + costs
    return offers


@dataclass(frozen=True)
class Interruption:
    """Why a run has no table for a node and those after it."""

    reason: str
    cancelled: bool
    fault: FormulationError | None = None


@dataclass(frozen=True, eq=False)
class Run:
    """Nodes are counted from 0. The steps end early where a table ran empty or the run was interrupted."""

    formulation: Formulation
    graph: Graph
    decomposition: Decomposition
    initial: Table
    steps: tuple[Step, ...]
    interruption: Interruption | None

    @property
    def last_table(self) -> Table:
        return self.steps[-1].table if self.steps else self.initial

    @cached_property
    def table_sizes(self) -> NDArray[np.int64]:
        return np.array([len(step.table) for step in self.steps], dtype=np.int64)

    @property
    def max_states(self) -> int:
        return int(self.table_sizes.max(initial=0)) if self.steps else len(self.initial)

    @property
    def emptied_at(self) -> int | None:
        return None if len(self.last_table) else len(self.steps) - 1

    @cached_property
    def final_values(self) -> dict[int, Number]:
        """What each acceptable row of the last table is worth as an answer."""
        table, formulation = self.last_table, self.formulation
        rows = () if self.interruption else range(len(table))
        return {
            row: simplest(formulation.final_value(table.state(row), table.value(row)))
            for row in rows
            if formulation.is_final(table.state(row))
        }

    @cached_property
    def best_final_row(self) -> int | None:
        choose = max if self.formulation.objective is Objective.MAXIMIZE else min
        return choose(self.final_values, key=self.final_values.__getitem__, default=None)

    @property
    def is_solved(self) -> bool:
        return self.best_final_row is not None

    @property
    def value(self) -> Number | None:
        if self.best_final_row is None or self.formulation.objective is Objective.FEASIBLE:
            return None
        return self.final_values[self.best_final_row]

    def table_at(self, index: int) -> Table:
        """The table of a node; -1 stands for the empty bag before the first."""
        return self.steps[index].table if index >= 0 else self.initial

    def offers(self, index: int, moves: slice = slice(None)) -> Values:
        step = self.steps[index]
        objective = self.formulation.objective
        return offered_values(objective, step.before, step.table.scale, step.transition, step.scaled_costs, moves)

    def winning_move(self, index: int, row: int) -> int:
        """The first move tried that gives the row its value."""
        step = self.steps[index]
        moves = step.transition.into(row)
        if moves.stop - moves.start == 1:
            return int(moves.start)
        return int(moves.start + np.argmax(self.offers(index, moves) == step.table.scaled_values[row]))

    def source_row(self, index: int, row: int) -> int:
        return int(self.steps[index].transition.sources[self.winning_move(index, row)])

    def expand(self, index: int, source: int, action_id: int) -> Move | Reject:
        """A run keeps no log of moves, so the formulation is asked again."""
        step = self.steps[index]
        if step.transition.record:
            return step.transition.record.outcome(source * len(step.transition.actions) + action_id)
        return self.formulation.expand(step.before.state(source), step.node, step.transition.actions[action_id])

    def optimal_row(self, index: int) -> int | None:
        return self._optimal_lineage[index][0] if self._optimal_lineage and index >= 0 else None

    @cached_property
    def solution(self) -> Solution | None:
        return self._assembled(self._optimal_lineage) if self.is_solved else None

    def partial_solution(self, index: int, row: int) -> Solution:
        """The best partial solution behind a row, on the vertices introduced so far."""
        return self._assembled(self._lineage(index, row, self._optimal_lineage))

    def partial_solution_by(self, index: int, source: int, action_id: int) -> Solution:
        """The partial solution that one move makes, whether or not it won. A rejected move adds nothing."""
        move = self.expand(index, source, action_id)
        picks = tuple(move.picks) if isinstance(move, Move) else ()
        return self._assembled([*self._lineage(index - 1, source, self._optimal_lineage), (-1, picks)])

    def solution_before(self, index: int) -> Solution:
        """What the nodes before this one contribute to the optimal solution."""
        return self._assembled(self._optimal_lineage[:index])

    @cached_property
    def _optimal_lineage(self) -> "_Lineage":
        return [] if self.best_final_row is None else self._lineage(len(self.steps) - 1, self.best_final_row, [])

    def _lineage(self, index: int, row: int, known: "_Lineage") -> "_Lineage":
        """Walk back to the first node, or to the row where this lineage joins a known one."""
        walked: _Lineage = []
        while index >= 0 and not (known and known[index][0] == row):
            transition, winner = self.steps[index].transition, self.winning_move(index, row)
            source = int(transition.sources[winner])
            move = self.expand(index, source, int(transition.action_ids[winner]))
            if not isinstance(move, Move):
                raise FormulationError("expand gave two different results for the same state, node and action")
            walked.append((row, tuple(move.picks)))
            index, row = index - 1, source
        return known[: index + 1] + walked[::-1]

    def _assembled(self, lineage: "_Lineage") -> Solution:
        return assemble(
            self.graph, ((step.scope, picks) for step, (_, picks) in zip(self.steps, lineage, strict=False))
        )


_Lineage = list[tuple[int, tuple[Pick, ...]]]
"""From the first node on: the row passed through, and what its winning move picked."""
