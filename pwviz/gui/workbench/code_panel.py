"""The formulation's file, open for editing. What is typed is kept until it is saved or given up."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QPushButton

from pwviz.errors import InputError
from pwviz.formats.text import naming, write_text
from pwviz.gui.banner import Banner
from pwviz.gui.state.document import Document
from pwviz.gui.style.dialogs import ask
from pwviz.gui.style.theme import GAP
from pwviz.gui.style.widgets import Command, OneLine, button, column, panel, row
from pwviz.gui.workbench.bench import Bench
from pwviz.gui.workbench.code_editor import CodeEditor
from pwviz.workbench.copying import copy_of
from pwviz.workbench.hosted import HostedProblem


class CodePanel(QFrame):
    def __init__(self, document: Document, bench: Bench, banner: Banner) -> None:
        super().__init__()
        self._document, self._bench, self._banner = document, bench, banner
        self._path: Path | None = None
        self._loaded = ""
        self.toggle = Command(
            self, "&Code", "Show the formulation's code", None, "Ctrl+E", icon="code-braces", checkable=True
        )
        self.editor, self.title, self.action = CodeEditor(), OneLine(), QPushButton()
        close = Command(self, "Close", "Back to the graph", self.toggle.trigger, icon="close")
        foot = row(self.title, self.action, button(close), spacing=2 * GAP, margins=(3 * GAP, GAP))
        foot.setStretch(0, 1)
        self.setLayout(column(self.editor, panel(foot, "bar"), spacing=0))
        self.hide()
        self.action.clicked.connect(lambda: self.save() if self._path else bench.copy.trigger())
        self.editor.modificationChanged.connect(self._label)
        document.changed.connect(self._refresh)
        bench.code_wanted.connect(self.reveal)

    @property
    def is_modified(self) -> bool:
        return self._path is not None and self.editor.document().isModified()

    def reveal(self, line: int | None = None) -> None:
        self.toggle.setChecked(True)
        self.editor.setFocus()
        if line:
            self.editor.go_to_line(line)

    def save(self) -> bool:
        if self._path and self.is_modified:
            try:
                with naming(f"{self._path} was not saved"):
                    write_text(self._path, self.editor.toPlainText())
            except InputError as error:
                self._banner.complain_of(error)
                return False
            self.editor.document().setModified(False)
            self._loaded = self.editor.toPlainText()
            self._bench.reload_if_saved()
        return True

    def save_if_in_use(self) -> bool:
        if is_in_use := self._path is not None and self.isVisible() and (self.is_modified or self.editor.hasFocus()):
            self.save()
        return is_in_use

    def after_settling(self, proceed: Callable[[], object]) -> None:
        def discard() -> None:
            self.editor.document().setModified(False)
            proceed()

        if not (self._path and self.is_modified):
            proceed()
            return
        answers: dict[str, Callable[[], object]] = {"Save": lambda: self.save() and proceed(), "Discard": discard}
        ask(self, "Unsaved code", f"Save the changes to {self._path.name}?", answers)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        problem = self._document.problem
        if self.isVisible() and not self.is_modified:
            self._path = problem.file
            source = (
                problem.host.source
                if isinstance(problem, HostedProblem)
                else copy_of(type(problem))
                if problem.formulation
                else ""
            )
            self.editor.setReadOnly(self._path is None)
            if source != self.editor.toPlainText():
                scrolled = self.editor.verticalScrollBar().value()
                self.editor.show_python(source)
                self.editor.verticalScrollBar().setValue(scrolled)
            self._loaded = source
        self._label()

    def _label(self) -> None:
        problem = self._document.problem
        is_current = isinstance(problem, HostedProblem) and problem.file == self._path
        is_outdated = (
            self.is_modified
            and is_current
            and isinstance(problem, HostedProblem)
            and problem.host.source != self._loaded
        )
        if self._path:
            state = (
                ": saved elsewhere meanwhile; saving overwrites that"
                if is_outdated
                else ", not saved" * self.is_modified
            )
            self.title.say(self._path.name + state, "bad" if is_outdated else "")
        else:
            self.title.say(
                "Read-only" if self._bench.copy.isEnabled() else "This problem is a search over another’s runs", "muted"
            )
        self.action.setText("Save and run" if self._path else "Edit a copy…")
        self.action.setToolTip(
            "Save the file, and solve with it (Ctrl+S)" if self._path else self._bench.copy.toolTip()
        )
        self.action.setEnabled(self.is_modified if self._path else self._bench.copy.isEnabled())
