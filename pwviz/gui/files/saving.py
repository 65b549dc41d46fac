"""Saving the project."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from pwviz.formats.project import EXTENSION, Project, format_project
from pwviz.formats.text import naming, write_text
from pwviz.gui.banner import Banner
from pwviz.gui.files.places import Places
from pwviz.gui.state.cursor import Cursor
from pwviz.gui.state.document import Document
from pwviz.gui.state.worker import Worker
from pwviz.gui.style.dialogs import ask
from pwviz.gui.style.widgets import Command
from pwviz.projects import project_of_situation


def snapshot(document: Document, cursor: Cursor, path: Path | None = None) -> Project:
    return replace(project_of_situation(document.situation, document.problem, cursor.moment), path=path)


class Saver(QObject):
    def __init__(self, window: QWidget, document: Document, cursor: Cursor, banner: Banner, places: Places) -> None:
        super().__init__(window)
        self._window, self._document, self._cursor = window, document, cursor
        self._banner, self._places = banner, places
        self.worker = Worker(self)
        self.save_instead: Callable[[], bool] = lambda: False
        """Gets the first go at Save, and says whether it took it."""
        keys = QKeySequence.StandardKey
        self.save = Command(
            self,
            "&Save",
            "Save the project, or the code that is being edited",
            self._save_either,
            keys.Save,
            icon="content-save-outline",
        )
        self.save_as = Command(self, "Save &as…", "Save the project under another name", self._save_as, "Ctrl+Shift+S")

    def after_settling(self, proceed: Callable[[], object]) -> None:
        """Go on once no unsaved work is at stake."""
        if not self._document.is_modified:
            proceed()
            return
        question = f"Save the changes to “{self._document.title[:80]}”?"
        ask(self._window, "Unsaved changes", question, {"Save": partial(self._save, proceed), "Discard": proceed})

    def _save_either(self) -> None:
        if not self.save_instead():
            self._save()

    def _save(self, then: Callable[[], object] = lambda: None) -> None:
        if self._document.path:
            self._write_project(then, self._document.path)
        else:
            self._save_as(then)

    def _save_as(self, then: Callable[[], object] = lambda: None) -> None:
        self._places.ask_to_save("pwviz project", self._document.title, EXTENSION, partial(self._write_project, then))

    def _write_project(self, then: Callable[[], object], path: Path) -> None:
        document = self._document
        project, revision, opened = snapshot(document, self._cursor, path), document.revision, document.opened

        def done() -> None:
            self._places.remember(path)
            self._banner.clear_complaint()
            if document.opened is opened:
                document.mark_saved(path, revision)
            then()

        self._write(path, lambda: format_project(project), done)

    def _write(self, path: Path, text: Callable[[], str], done: Callable[[], object]) -> None:
        def work(_: object) -> None:
            with naming(f"{path} was not saved"):
                write_text(path, text())

        self.worker.finish()
        self.worker.start(work, lambda _: done(), self._banner.complain_of)
