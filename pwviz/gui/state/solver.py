"""Keeps an answer for the document. While a new one is being worked out there is none, so none is ever stale."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from pwviz.decomposition.nice import Decomposition
from pwviz.decomposition.strategies import Ordering, decompose
from pwviz.dp.budget import Budget
from pwviz.dp.cache import MoveCache
from pwviz.errors import PwvizError
from pwviz.graph.model import Graph
from pwviz.gui.state.document import Document
from pwviz.gui.state.worker import Worker
from pwviz.progress import Cancelled, Progress
from pwviz.solving import Answer, solve

BUDGET_STEP = 4


class Solver(QObject):
    changed = Signal()
    crashed = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.worker = Worker(self)
        self.answer: Answer | None = None
        self.failure: BaseException | None = None
        self._budget_factor = 1
        self._moves: MoveCache | None = None
        self._decomposed: tuple[Graph, Ordering, Decomposition] | None = None
        document.replaced.connect(self._start_afresh)
        document.changed.connect(self.solve)

    def solve(self) -> None:
        graph, problem, ordering = self._document.graph, self._document.problem, self._document.ordering
        budget, decomposed = Budget().times(self._budget_factor), self._decomposed
        moves = MoveCache(self._moves)

        def plan(graph: Graph, progress: Progress) -> Decomposition:
            if decomposed and decomposed[1] == ordering and decomposed[0].has_structure_of(graph):
                return decomposed[2]
            found = decompose(graph, ordering, progress)
            if decomposed and decomposed[0].has_structure_of(graph):
                # A bound proven for one order holds for all.
                return replace(found, lower_bound=max(found.lower_bound, decomposed[2].lower_bound))
            return found

        def keep(answer: Answer) -> None:
            self.answer, self._moves = answer, moves
            if not answer.run.decomposition.is_required:
                self._decomposed = (graph, ordering, answer.run.decomposition)
            self.changed.emit()

        self.answer = self.failure = None
        self.worker.start(
            lambda progress: solve(graph, problem, decompose=plan, budget=budget, cache=moves, progress=progress),
            keep,
            self._fail,
        )
        if self.worker.is_busy:
            self.changed.emit()

    def solve_with_larger_budget(self) -> None:
        self._budget_factor *= BUDGET_STEP
        self.solve()

    def _start_afresh(self) -> None:
        self._budget_factor, self._moves, self._decomposed = 1, None, None

    def _fail(self, error: BaseException) -> None:
        self.failure = error
        self.changed.emit()
        if not isinstance(error, PwvizError | Cancelled | MemoryError):
            self.crashed.emit(error)
