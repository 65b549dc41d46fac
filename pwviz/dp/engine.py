"""The paper's generic algorithm: each table is made from the one before by replaying its node's moves."""

import math
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from pwviz.decomposition.nice import Decomposition
from pwviz.dp.budget import Budget, Meter, OverBudget
from pwviz.dp.formulation import Formulation, Node, Objective, without
from pwviz.dp.run import Interruption, Run, Step, Table, Values, offered_values
from pwviz.dp.shapes import shapes
from pwviz.dp.transition import MoveCache, StateSet
from pwviz.errors import FormulationError
from pwviz.graph.model import Graph
from pwviz.progress import Cancelled, Progress, silent

_BYTES_PER_STEP = 700
_BYTES_PER_LARGE_VALUE = 48
_FORECAST_NODES = 300
_ALL_MOVES = slice(None)


def run_dp(
    formulation: Formulation,
    graph: Graph,
    decomposition: Decomposition,
    meter: Meter | None = None,
    cache: MoveCache | None = None,
    progress: Progress = silent,
) -> Run:
    """Fill the tables. A run that is cancelled or over budget is returned with the tables that it has."""
    initial = Table((), StateSet((formulation.start,)), np.zeros(1, dtype=np.int32), 1)
    meter, context = meter or Meter(Budget()), formulation.context(graph)
    stepper = _Stepper(formulation, graph, meter, cache or MoveCache())
    steps: list[Step] = []
    table, interruption = initial, None

    def pulse() -> None:
        progress("Filling the tables", len(steps) / len(decomposition))

    try:
        for node, scope in shapes(graph, decomposition, context):
            pulse()
            moves_before = meter.moves
            steps.append(stepper.step(table, node, scope, pulse))
            table = steps[-1].table
            if not len(table):
                break
            if meter.moves > moves_before and meter.is_worth_a_forecast():
                meter.check_forecast(_moves_ahead(steps, shapes(graph, decomposition, context, len(steps), table.bag)))
        run = Run(formulation, graph, decomposition, initial, tuple(steps), None)
        _ = run.final_values  # here, where a fault in the last hooks still leaves the tables
        return run
    except FormulationError as fault:
        interruption = Interruption(str(fault), cancelled=False, fault=fault)
    except OverBudget as limit:
        interruption = Interruption(str(limit), cancelled=False)
    except Cancelled:
        interruption = Interruption("the run was cancelled", cancelled=True)
    return Run(formulation, graph, decomposition, initial, tuple(steps), interruption)


def _moves_ahead(steps: list[Step], ahead: Iterator[tuple[Node, tuple[int, ...]]]) -> int:
    """A low estimate: each new shape with a bag as large as this one tries one action on a table as large."""
    table = steps[-1].table
    as_large = {node for node, _ in islice(ahead, _FORECAST_NODES) if node.size > len(table.bag)}
    return len(table) * len(as_large.difference(step.node for step in steps[-_FORECAST_NODES:]))


class _Stepper:
    def __init__(self, formulation: Formulation, graph: Graph, meter: Meter, cache: MoveCache) -> None:
        self._formulation, self._graph, self._meter, self._cache = formulation, graph, meter, cache
        self._keep_best = np.maximum if formulation.objective is Objective.MAXIMIZE else np.minimum
        self._value_bound = 1

    def step(self, before: Table, node: Node, scope: tuple[int, ...], pulse: Callable[[], None]) -> Step:
        transition, states = self._cache.transition(self._formulation, node, before.states, self._meter, pulse)

        costs = [cost.value(self._graph, scope) for cost in transition.costs]
        scale = math.lcm(before.scale, *(cost.denominator for cost in costs))
        scaled = [cost.numerator * (scale // cost.denominator) for cost in costs]
        self._value_bound = self._value_bound * (scale // before.scale) + max(map(abs, scaled), default=0)
        scaled_costs: Values = np.array(scaled, dtype=_integer_type(self._value_bound))

        values = offered_values(self._formulation.objective, before, scale, transition, scaled_costs, _ALL_MOVES)
        if len(values) > len(states):
            values = self._keep_best.reduceat(values, transition.starts[:-1])
        value_bytes = values.itemsize + (values.dtype == object) * _BYTES_PER_LARGE_VALUE
        self._meter.spend_memory(_BYTES_PER_STEP + 16 * len(scope) + len(values) * value_bytes)
        bag = scope if node.introduces else without(scope, node.slot)
        return Step(node, scope, transition, scaled_costs, before, Table(bag, states, values, scale))


def _integer_type(bound: int) -> type:
    """The smallest type in which no value can wrap."""
    return np.int32 if bound < 2**31 else np.int64 if bound < 2**63 else object
