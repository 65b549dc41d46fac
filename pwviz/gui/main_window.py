"""The window only wires the panels to the state that they share."""

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QSplitter, QWidget

from pwviz.bundled import RESOURCES
from pwviz.graph.model import Graph
from pwviz.gui.banner import Banner
from pwviz.gui.canvas.panel import CanvasPanel
from pwviz.gui.help import show_unexpected
from pwviz.gui.keyboard import KeyReferee
from pwviz.gui.menus import add_menus
from pwviz.gui.opening import Opener
from pwviz.gui.sidebar.panel import Sidebar
from pwviz.gui.state.cursor import Cursor
from pwviz.gui.state.document import Document
from pwviz.gui.state.solver import Solver
from pwviz.gui.style.theme import looks
from pwviz.gui.style.widgets import column, panel
from pwviz.gui.table.panel import TablePanel
from pwviz.gui.timeline.panel import TimelinePanel
from pwviz.picture.moment import Moment, Phase
from pwviz.problems.problem import Problem
from pwviz.samples import FIRST_SAMPLE, sample_for

_SIDEBAR_WIDTH, _TABLE_WIDTH = 252, 384
_FIRST_SIGHT = Moment(Phase.TABLES, 4)


class MainWindow(QMainWindow):
    closed = Signal()

    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self.settings = settings
        looks().choose(str(settings.value("theme", "system")))
        self.document = Document(self)
        self.solver = Solver(self.document)
        self.place = Cursor(self.solver)
        self.banner = Banner()
        self.sidebar = Sidebar(self.document, self.solver, self.place)
        self.stage = CanvasPanel(self.document, self.place)
        self.foot = TimelinePanel(self.document, self.place)
        self.tables = TablePanel(self.place)
        self.opener = Opener(self, self.document, self.place, self.banner, settings)

        middle = column(self.banner, self.stage, spacing=0)
        middle.setStretch(1, 1)
        self._upper = _splitter(self.sidebar, panel(middle), stretched=1)
        left = column(self._upper, self.foot, spacing=0)
        left.setStretch(0, 1)
        self._columns = _splitter(panel(left), self.tables, stretched=0)
        self.setCentralWidget(self._columns)
        self.setWindowIcon(QIcon(str(RESOURCES / "icons" / "pwviz.svg")))
        add_menus(self)
        KeyReferee(self, self.stage.canvas)
        self._restore_layout()

        self.sidebar.sample_wanted.connect(self.opener.open_sample)
        self.tables.tables.width_wanted.connect(self._widen_tables)
        self.solver.crashed.connect(self.report_unexpected)
        self.document.replaced.connect(self._show_title)
        self.stage.canvas.setFocus()

    def start(self, graph: Graph | None, problem: Problem | None) -> None:
        if graph is not None:
            self.opener.open_graph(graph, problem)
        elif problem:
            self.opener.open_sample(sample_for(type(problem)), problem=problem)
        else:
            self.opener.open_sample(FIRST_SAMPLE, _FIRST_SIGHT)
            if not self.settings.contains("geometry"):
                self.banner.tell("Press → for the next node, Space to play, or End for the solution.")
                self.place.moved.connect(self.banner.hide, Qt.ConnectionType.SingleShotConnection)

    def report_unexpected(self, error: BaseException) -> None:
        show_unexpected(self, error)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.settings.setValue("geometry", self.saveGeometry())
        for name, splitter in (("upper", self._upper), ("columns", self._columns)):
            self.settings.setValue(name, splitter.saveState())
        self.foot.transport.player.pause()
        for worker in (self.opener.worker, self.solver.worker):
            worker.shut_down()
        self.closed.emit()

    def _restore_layout(self) -> None:
        self.resize(self.screen().availableSize().boundedTo(QSize(1440, 860)))
        if self.height() >= self.screen().availableSize().height() and not self.settings.contains("geometry"):
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self._upper.setSizes([_SIDEBAR_WIDTH, self.width() - _SIDEBAR_WIDTH - _TABLE_WIDTH])
        self._columns.setSizes([self.width() - _TABLE_WIDTH, _TABLE_WIDTH])
        restorers = {
            "geometry": self.restoreGeometry,
            "upper": self._upper.restoreState,
            "columns": self._columns.restoreState,
        }
        for name, restore in restorers.items():
            if isinstance(saved := self.settings.value(name), QByteArray):
                restore(saved)

    def _widen_tables(self, width: int) -> None:
        width = min(max(width, _TABLE_WIDTH), self.width() // 2)
        self._columns.setSizes([self._columns.width() - width, width])

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.graph.name or 'Untitled'} – pwviz".replace("[*]", "[*][*]"))


def _splitter(*widgets: QWidget, stretched: int) -> QSplitter:
    made = QSplitter(childrenCollapsible=False, handleWidth=1)
    for widget in widgets:
        made.addWidget(widget)
    made.setStretchFactor(stretched, 1)
    return made
