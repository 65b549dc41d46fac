"""Opening files and samples in the background. The open document stays as it is until the new one is ready."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, QSettings
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFileDialog, QWidget

from pwviz.errors import PwvizError
from pwviz.figure.geometry import Layout
from pwviz.formats.reading import FORMATS, read_graph
from pwviz.graph.layout import lay_out
from pwviz.graph.model import Graph
from pwviz.gui.banner import Banner
from pwviz.gui.state.cursor import Cursor
from pwviz.gui.state.document import Document
from pwviz.gui.state.worker import Worker
from pwviz.gui.style.widgets import Command
from pwviz.picture.moment import Moment, Phase
from pwviz.problems.problem import Problem
from pwviz.progress import Progress
from pwviz.samples import FIRST_SAMPLE, Sample
from pwviz.wording import sentence

_AT_THE_RESULT = Moment(Phase.RESULT, -1)


class Opener(QObject):
    def __init__(
        self, window: QWidget, document: Document, cursor: Cursor, banner: Banner, settings: QSettings
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._cursor, self._banner, self._settings = (
            window,
            document,
            cursor,
            banner,
            settings,
        )
        self.worker = Worker(self)
        self.open = Command(
            self,
            "&Open…",
            "Open a graph or a grid",
            self._ask_for_file,
            QKeySequence.StandardKey.Open,
            icon="folder-open-outline",
        )

    def open_file(self, path: Path) -> None:
        self._load(path.name, lambda: read_graph(path), None)

    def open_sample(self, sample: Sample, at: Moment = _AT_THE_RESULT, problem: Problem | None = None) -> None:
        self._load(sample.title, lambda: read_graph(sample.path), problem or sample.problem(), at)

    def open_graph(self, graph: Graph, problem: Problem | None) -> None:
        self._load(graph.name or "the graph", lambda: graph, problem)

    def _ask_for_file(self) -> None:
        patterns = " ".join(f"*{extension}" for each in FORMATS.values() for extension in each.extensions)
        folder = str(self._settings.value("folder", ""))
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Open", folder, f"Graphs and grids ({patterns});;All files (*)"
        )
        if name:
            self._settings.setValue("folder", str(Path(name).parent))
            self.open_file(Path(name))

    def _load(self, name: str, read: Callable[[], Graph], problem: Problem | None, at: Moment = _AT_THE_RESULT) -> None:
        def work(progress: Progress) -> Layout:
            graph = read()
            return Layout(graph, lay_out(graph, progress))

        def show(layout: Layout) -> None:
            self._banner.hide()
            self._cursor.open_next_run_at(at)
            self._document.replace(layout, problem or self._problem_for(layout.graph))
            if layout.graph.warnings:
                self._banner.tell(sentence(f"{name}: {'; '.join(layout.graph.warnings)}"))

        self.worker.start(work, show, self._fail)
        if self.worker.is_busy:
            self._banner.tell(f"Opening {name}…", "Cancel", self.worker.abandon)

    def _problem_for(self, graph: Graph) -> Problem:
        """The problem stays chosen, unless it cannot be asked of the new graph."""
        for problem in (self._document.problem, type(self._document.problem)()):
            with suppress(PwvizError):
                problem.check_graph(graph)
                return problem
        return FIRST_SAMPLE.problem()

    def _fail(self, error: BaseException) -> None:
        if not isinstance(error, PwvizError | MemoryError):
            self._banner.hide()
            raise error
        self._banner.complain(sentence(str(error) or "There is not enough memory to open this file"))
