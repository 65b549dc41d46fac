"""The formulation's file, open for editing. What is typed is kept until it is saved or given up."""

from collections.abc import Callable
from functools import partial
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
from pwviz.gui.workbench.drafts import Drafts
from pwviz.workbench.copying import copy_of
from pwviz.workbench.hosted import HostedProblem


class CodePanel(QFrame):
    def __init__(self, document: Document, bench: Bench, banner: Banner, drafts: Drafts) -> None:
        super().__init__()
        self._document, self._bench, self._banner, self._drafts = document, bench, banner, drafts
        self._path: Path | None = None
        self._loaded = ""
        self._is_loading = self._has_draft = False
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
        self.editor.textChanged.connect(self._keep_draft)
        self.editor.modificationChanged.connect(self._keep_draft)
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
            is_other_file, self._path = problem.file != self._path, problem.file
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
                self._is_loading = True
                self.editor.show_python(source)
                self._is_loading = False
                self.editor.verticalScrollBar().setValue(scrolled)
            self._loaded = source
            if is_other_file and self._path and (draft := self._drafts.find(self._path)) and draft != source:
                message = f"pwviz ended before the changes to {self._path.name} were saved."
                self._banner.tell(message, "Restore them", partial(self._restore, self._path, draft))
        self._label()

    def _keep_draft(self) -> None:
        if self._path and not self._is_loading:
            if self.is_modified:
                self._drafts.keep(self._path, self.editor.toPlainText())
            elif self._has_draft:
                self._drafts.drop(self._path)
            self._has_draft = self.is_modified

    def _restore(self, path: Path, draft: str) -> None:
        """As an edit, so that it can be undone."""
        if path == self._path:
            self.reveal()
            self.editor.selectAll()
            self.editor.insertPlainText(draft)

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
