"""The menus and the toolbar, put together from the panels' commands."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolButton

from pwviz.gui.help import show_about, show_shortcuts
from pwviz.gui.style.theme import CHOICES, looks
from pwviz.gui.style.widgets import Command, button
from pwviz.problems.catalog import FAMILIES
from pwviz.samples import SAMPLES

if TYPE_CHECKING:
    from pwviz.gui.main_window import MainWindow

SEPARATOR = None


def add_menus(window: "MainWindow") -> None:
    bar, keys = window.menuBar(), QKeySequence.StandardKey
    stage, foot, tables, sidebar = window.stage, window.foot, window.tables.tables, window.sidebar
    transport = foot.transport
    samples, (undo, redo) = _samples_menu(window), _history_commands(window)

    leave = Command(window, "&Quit", "Close pwviz", window.close, keys.Quit, "Ctrl+Q")
    _fill(bar.addMenu("&File"), window.opener.open, samples, SEPARATOR, leave)
    _fill(bar.addMenu("&Edit"), undo, redo, SEPARATOR, tables.copy)
    problems = bar.addMenu("&Problem")
    for family, kinds in FAMILIES.items():
        _fill(problems.addMenu(family), *(sidebar.commands[kind] for kind in kinds))
    _fill(problems, SEPARATOR, sidebar.sample, sidebar.result.cancel)
    _fill(
        bar.addMenu("&Step"),
        *(transport.play, transport.faster, transport.slower, SEPARATOR),
        *(transport.forward, transport.back, transport.fine, SEPARATOR),
        *(transport.first, transport.traceback, transport.result, window.tables.back),
    )
    _fill(bar.addMenu("&Order"), *foot.order.commands.values(), SEPARATOR, foot.earlier, foot.later)
    _fill(
        bar.addMenu("&Table"),
        *(tables.next_row, tables.previous_row, tables.optimal, SEPARATOR),
        *(tables.filter, tables.as_tuples, tables.side_by_side, SEPARATOR),
        *window.tables.details.commands.values(),
    )
    _fill(
        bar.addMenu("&View"),
        *(stage.fit, stage.zoom_in, stage.zoom_out, SEPARATOR),
        *(stage.separation, foot.show_statistics, foot.statistics.pin, SEPARATOR, _theme_menu(window)),
    )
    shortcuts = Command(
        window, "&Keyboard shortcuts", "List the keyboard shortcuts", partial(show_shortcuts, window), "F1"
    )
    _fill(bar.addMenu("&Help"), shortcuts, Command(window, "&About pwviz", "About pwviz", partial(show_about, window)))

    opener = Command(window, "Samples", "Open a sample graph", icon="shape-outline")
    samples_button = button(opener, with_text=True)
    samples_button.setMenu(samples)
    samples_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    groups = (
        (button(window.opener.open, with_text=True), samples_button),
        (button(undo), button(redo)),
        (button(stage.fit, with_text=True), button(stage.separation, with_text=True)),
    )
    _add_toolbar(window, groups)


def _add_toolbar(window: "MainWindow", groups: Iterable[Iterable[QToolButton]]) -> None:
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


def _fill(menu: QMenu, *items: QAction | QMenu | None) -> None:
    menu.setToolTipsVisible(True)
    for item in items:
        if item is SEPARATOR:
            menu.addSeparator()
        elif isinstance(item, QMenu):
            menu.addMenu(item)
        else:
            menu.addAction(item)


def _history_commands(window: "MainWindow") -> tuple[Command, Command]:
    history, keys = window.document.history, QKeySequence.StandardKey
    undo = Command(window, "&Undo", "Undo the last change", history.undo, keys.Undo, icon="undo")
    redo = Command(
        window, "&Redo", "Redo the change that was undone", history.redo, "Ctrl+Shift+Z", "Ctrl+Y", icon="redo"
    )
    for command in (undo, redo):
        command.setEnabled(False)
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
        _fill(menu, *([SEPARATOR] if number else []), *commands)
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
        _fill(menu, group.addAction(command))
    return menu
