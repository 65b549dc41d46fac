"""Code that has been typed but not saved is written aside, so that a crash does not lose it."""

from contextlib import suppress
from hashlib import sha256
from pathlib import Path


class Drafts:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def keep(self, path: Path, text: str) -> None:
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            self._draft_of(path).write_text(text, encoding="utf-8", errors="replace")

    def find(self, path: Path) -> str | None:
        with suppress(OSError):
            return self._draft_of(path).read_text(encoding="utf-8", errors="replace")
        return None

    def drop(self, path: Path) -> None:
        with suppress(OSError):
            self._draft_of(path).unlink()

    def _draft_of(self, path: Path) -> Path:
        return self._folder / f"{sha256(bytes(path.resolve())).hexdigest()[:16]}.draft"
