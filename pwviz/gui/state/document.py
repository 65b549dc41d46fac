"""What the user is working on: a graph, where it is drawn, the problem asked of it and the vertex order."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from pwviz.decomposition.strategies import Ordering
from pwviz.figure.geometry import Layout
from pwviz.graph.builder import GraphBuilder
from pwviz.graph.layout import lay_out
from pwviz.graph.model import Graph
from pwviz.problems.problem import Problem
from pwviz.samples import FIRST_SAMPLE


class Document(QObject):
    replaced = Signal()
    """Another graph was opened."""
    changed = Signal()
    """Something changed on which the answer depends."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        empty = GraphBuilder().build()
        self.layout = Layout(empty, lay_out(empty))
        self.problem = FIRST_SAMPLE.problem()
        self.ordering: Ordering = None
        self.history = QUndoStack(self)

    @property
    def graph(self) -> Graph:
        return self.layout.graph

    def replace(self, layout: Layout, problem: Problem) -> None:
        self.layout, self.problem, self.ordering = layout, problem, None
        self.history.clear()
        self.replaced.emit()
        self.changed.emit()

    def set_problem(self, problem: Problem) -> None:
        if (type(problem), problem.settings) != (type(self.problem), self.problem.settings):
            self.problem = problem
            self.changed.emit()

    def reorder(self, ordering: Ordering, description: str) -> None:
        if ordering != self.ordering:
            self.history.push(_Reorder(self, ordering, description))


class _Reorder(QUndoCommand):
    def __init__(self, document: Document, ordering: Ordering, description: str) -> None:
        super().__init__(description)
        self._document, self._other = document, ordering

    def redo(self) -> None:
        self._document.ordering, self._other = self._other, self._document.ordering
        self._document.changed.emit()

    def undo(self) -> None:
        self.redo()
