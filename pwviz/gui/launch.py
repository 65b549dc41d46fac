"""Opening the window from the command line or from Python."""

import sys

from pwviz.errors import PwvizError
from pwviz.graph.model import Graph
from pwviz.gui import preflight
from pwviz.problems.problem import Problem


def open_window(graph: Graph | None, problem: Problem | None) -> None:
    if problem and graph is not None:
        problem.check_graph(graph)
    widgets = sys.modules.get("PySide6.QtWidgets")
    if not (widgets and widgets.QApplication.instance()) and (obstacle := preflight.obstacle()):
        raise PwvizError(obstacle)
    from pwviz.gui.application import run_window

    run_window(graph, problem)
