"""Unsaved work is written aside after every change, and offered back if its window did not close properly."""

import uuid
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from pwviz.formats.project import EXTENSION, format_project
from pwviz.formats.text import naming, write_text
from pwviz.gui.banner import Banner
from pwviz.gui.files.saving import snapshot
from pwviz.gui.state.cursor import Cursor
from pwviz.gui.state.document import Document
from pwviz.gui.state.worker import Worker
from pwviz.gui.style.dialogs import ask

_DELAY_MILLISECONDS = 50
Restore = Callable[[Path, Path | None, Callable[[], None]], None]
"""Opens an autosave as the given project file, and then calls back."""


class _Slot:
    """One window's autosave, with a note of its title and its project file. The lock dies with the process."""

    def __init__(self, folder: Path, name: str) -> None:
        self.project, self.note = folder / f"{name}{EXTENSION}", folder / f"{name}.txt"
        self.lock = QLockFile(str(folder / f"{name}.lock"))
        self.lock.setStaleLockTime(0)

    def empty(self) -> None:
        for path in (self.project, self.note):
            with suppress(OSError):
                path.unlink()


class Recovery(QObject):
    def __init__(self, window: QWidget, document: Document, cursor: Cursor, banner: Banner, folder: Path) -> None:
        super().__init__(window)
        self._window, self._document, self._cursor, self._banner = window, document, cursor, banner
        self._folder, self._slot = folder, _Slot(folder, uuid.uuid4().hex)
        self._has_complained = False
        self.worker = Worker(self)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self._write)
        document.revised.connect(self._timer.start)

    def offer(self, restore: Restore) -> None:
        """The newest autosave that no running window holds. Any others wait for the next start."""
        with suppress(OSError):
            for path in sorted(self._folder.glob(f"*{EXTENSION}"), key=lambda each: -each.stat().st_mtime):
                if (slot := _Slot(self._folder, path.stem)).lock.tryLock(0):
                    slot.lock.unlock()
                    self._ask(slot, restore)
                    return

    def close(self, keeps_work: bool = False) -> None:
        self._timer.stop()
        self.worker.finish()
        if keeps_work:
            self._write()
            self.worker.finish()
        self._timer.stop()
        self.worker.shut_down()
        if not keeps_work:
            self._slot.empty()
        self._slot.lock.unlock()

    def _ask(self, slot: _Slot, restore: Restore) -> None:
        note = slot.note.read_text(encoding="utf-8", errors="replace") if slot.note.exists() else "Untitled"
        title, _, origin = note.partition("\n")

        def take_over() -> None:
            self._write()
            self.worker.finish()
            if self._slot.project.exists():
                slot.empty()

        when = datetime.fromtimestamp(slot.project.stat().st_mtime).strftime("%d %B, %H:%M")
        answers: dict[str, Callable[[], object]] = {
            "Restore": partial(restore, slot.project, Path(origin) if origin else None, take_over),
            "Discard": slot.empty,
        }
        question = f"pwviz ended before the changes to “{title[:80]}” were saved ({when}). Restore them?"
        ask(self._window, "Unsaved work found", question, answers, "Not now")

    def _write(self) -> None:
        if self.worker.is_busy:
            self._timer.start()
            return
        document, slot = self._document, self._slot
        if not document.is_modified:
            slot.empty()
            return
        project = snapshot(document, self._cursor)
        note = f"{' '.join(document.title.split())}\n{document.path.resolve() if document.path else ''}"
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        if not slot.lock.isLocked():
            slot.lock.tryLock(0)

        def work(_: object) -> None:
            with naming(f"Unsaved work cannot be kept safe in {self._folder}"):
                write_text(slot.note, note)
                write_text(slot.project, format_project(project))

        self.worker.start(work, lambda _: None, self._complain_once, waits=False)

    def _complain_once(self, error: BaseException) -> None:
        if not self._has_complained:
            self._has_complained = True
            self._banner.complain_of(error)
