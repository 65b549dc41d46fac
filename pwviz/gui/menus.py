"""The menus and the toolbar, put together from the panels' commands."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QWidget

from pwviz.gui.help import show_about, show_shortcuts
from pwviz.gui.style.theme import CHOICES, looks
from pwviz.gui.style.widgets import SEPARATOR, Command, button, fill_menu, menu_button
from pwviz.problems.catalog import FAMILIES
from pwviz.samples import SAMPLES

if TYPE_CHECKING:
    from pwviz.gui.main_window import MainWindow


def add_menus(window: "MainWindow") -> None:
    bar, keys = window.menuBar(), QKeySequence.StandardKey
    stage, foot, tables, sidebar = window.stage, window.foot, window.tables.tables, window.sidebar
    transport = foot.transport
    samples, (undo, redo) = _samples_menu(window), _history_commands(window)

    leave = Command(window, "&Quit", "Close pwviz", window.close, keys.Quit, "Ctrl+Q")
    editor, opener, saver = window.editor, window.opener, window.saver
    new = fill_menu(QMenu("&New", window), opener.new, opener.new_grid, opener.generate)
    layouts = fill_menu(QMenu("&Layout", window), *editor.arrangements, SEPARATOR, editor.snap, editor.free)
    fill_menu(
        bar.addMenu("&File"),
        *(new, opener.open, window.places.recent_menu(opener.open_file), samples, SEPARATOR),
        *(
            saver.save,
            saver.save_as,
            fill_menu(QMenu("&Export the graph", window), *saver.exports.values()),
            SEPARATOR,
            leave,
        ),
    )
    fill_menu(
        bar.addMenu("&Edit"),
        *(undo, redo, SEPARATOR, editor.cut, editor.copy, editor.paste, editor.delete, editor.select_all, SEPARATOR),
        *(editor.add, editor.connect_all, editor.rename, editor.weigh, editor.randomize, window.inspector.toggle),
        *(SEPARATOR, fill_menu(QMenu("T&ool", window), *editor.tools.values()), layouts),
    )
    problems = bar.addMenu("&Problem")
    for family, kinds in FAMILIES.items():
        fill_menu(problems.addMenu(family), *(sidebar.commands[kind] for kind in kinds))
    fill_menu(problems, SEPARATOR, window.desk.inquiry.ask, SEPARATOR, sidebar.sample, sidebar.result.cancel)
    bench = window.desk.bench
    fill_menu(
        bar.addMenu("Fo&rmulation"),
        *(fill_menu(QMenu("&New formulation", window), bench.new, bench.copy), bench.open),
        *(
            fill_menu(QMenu("&Faulty examples", window), *bench.examples.values()),
            SEPARATOR,
            window.desk.code.toggle,
            window.desk.check,
        ),
    )
    fill_menu(
        bar.addMenu("&Step"),
        *(transport.play, transport.faster, transport.slower, SEPARATOR),
        *(transport.forward, transport.back, transport.fine, SEPARATOR),
        *(window.runner.until, window.runner.again, SEPARATOR),
        *(transport.first, transport.traceback, transport.result, window.tables.back),
    )
    fill_menu(bar.addMenu("&Order"), *foot.order.commands.values(), SEPARATOR, foot.earlier, foot.later)
    fill_menu(
        bar.addMenu("&Table"),
        *(tables.next_row, tables.previous_row, tables.optimal, SEPARATOR),
        *(tables.filter, tables.as_tuples, tables.side_by_side, SEPARATOR),
        *window.tables.details.commands.values(),
    )
    fill_menu(
        bar.addMenu("&View"),
        *(stage.fit, stage.zoom_in, stage.zoom_out, SEPARATOR),
        *(stage.weights, stage.separation, foot.show_statistics, foot.statistics.pin, SEPARATOR, _theme_menu(window)),
    )
    shortcuts = Command(
        window, "&Keyboard shortcuts", "List the keyboard shortcuts", partial(show_shortcuts, window), "F1"
    )
    fill_menu(
        bar.addMenu("&Help"), shortcuts, Command(window, "&About pwviz", "About pwviz", partial(show_about, window))
    )

    labelled = partial(button, with_text=True)
    layout_button = menu_button(layouts, "Arrange the vertices", "graph-outline")
    toolbar = _add_toolbar(
        window,
        (menu_button(new, "Start a new graph or grid", "file-plus-outline"), button(opener.open), button(saver.save)),
        (menu_button(samples, "Open a sample graph", "shape-outline"),),
        [(labelled if tool.draws else button)(command) for tool, command in editor.tools.items()],
        (layout_button, window.grid_size, labelled(window.inspector.toggle)),
        (button(undo), button(redo)),
        (button(stage.fit), button(stage.separation)),
    )

    def swap_for_grid() -> None:
        is_grid = window.document.graph.grid is not None
        for action in toolbar.actions():
            if toolbar.widgetForAction(action) in (layout_button, window.grid_size):
                action.setVisible((toolbar.widgetForAction(action) is window.grid_size) == is_grid)

    swap_for_grid()
    window.document.changed.connect(swap_for_grid)


def _add_toolbar(window: "MainWindow", *groups: Iterable[QWidget]) -> QToolBar:
    toolbar = window.addToolBar("Tools")
    toolbar.setObjectName("tools")
    toolbar.setMovable(False)
    toolbar.setIconSize(QSize(18, 18))
    window.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
    for number, group in enumerate(groups):
        if number:
            toolbar.addSeparator()
        for each in group:
            toolbar.addWidget(each)
    return toolbar


def _history_commands(window: "MainWindow") -> tuple[Command, Command]:
    history, keys = window.document.history, QKeySequence.StandardKey
    undo = Command(window, "&Undo", "Undo the last change", history.undo, keys.Undo, icon="undo")
    redo = Command(
        window, "&Redo", "Redo the change that was undone", history.redo, "Ctrl+Shift+Z", "Ctrl+Y", icon="redo"
    )
    for command in (undo, redo):
        command.setEnabled(False)
    history.undoTextChanged.connect(lambda text: undo.explain(f"Undo: {text}" if text else "Nothing to undo"))
    history.redoTextChanged.connect(lambda text: redo.explain(f"Redo: {text}" if text else "Nothing to redo"))
    history.canUndoChanged.connect(undo.setEnabled)
    history.canRedoChanged.connect(redo.setEnabled)
    return undo, redo


def _samples_menu(window: "MainWindow") -> QMenu:
    menu = QMenu("&Samples", window)
    for number, samples in enumerate(SAMPLES.values()):
        commands = (
            Command(menu, sample.title, sample.problem().title, partial(window.opener.open_sample, sample))
            for sample in samples
        )
        fill_menu(menu, *([SEPARATOR] if number else []), *commands)
    return menu


def _theme_menu(window: "MainWindow") -> QMenu:
    def choose(choice: str) -> None:
        looks().choose(choice)
        window.settings.setValue("theme", choice)

    menu, group = QMenu("&Theme", window), QActionGroup(window)
    for choice in CHOICES:
        explanation = "Follow the system's theme" if choice == "system" else f"Use the {choice} theme"
        command = Command(menu, f"&{choice.capitalize()}", explanation, partial(choose, choice), checkable=True)
        command.setChecked(choice == looks().choice)
        fill_menu(menu, group.addAction(command))
    return menu
