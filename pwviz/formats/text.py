"""From a file's bytes to text, however it was saved, and back."""

import codecs
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pwviz.errors import InputError

MAX_FILE_BYTES = 200 * 2**20

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name in front of whatever goes wrong with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {(error.strerror or 'cannot be used').lower()}") from None


def read_text(path: Path) -> tuple[str, list[str]]:
    """The file's text with LF line ends, and a warning if its encoding had to be guessed."""
    with path.open("rb") as file:
        data = b"" if path.stat().st_size > MAX_FILE_BYTES else file.read(MAX_FILE_BYTES + 1)
    if max(len(data), path.stat().st_size) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    text, warnings = _decode(data)
    if "\0" in text:
        raise InputError("this is not a text file")
    text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise InputError("the file is empty")
    return text, warnings


def _decode(data: bytes) -> tuple[str, list[str]]:
    marked = next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if marked is None and data[:2].count(0) == 1:
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    if marked:
        try:
            return data.decode(marked), []
        except UnicodeDecodeError as error:
            raise InputError(f"byte {error.start + 1}: the text is damaged or cut off, or this is not text") from None
    declared = _DECLARED_ENCODING.match(data)
    # A file re-saved as UTF-8 often keeps its old declaration, and other encodings rarely pass for UTF-8.
    for encoding in ("utf-8", *([declared[1].decode()] if declared else [])):
        try:
            if not encoding.lower().startswith(("utf-16", "utf-32")):
                return data.decode(encoding), []
        except (UnicodeError, LookupError):
            continue
    return data.decode("cp1252", errors="replace"), ["not UTF-8, so read as Windows-1252; check accented names"]


def numbered_lines(text: str) -> Iterator[tuple[str, str]]:
    """Each line that is not blank, trimmed, after its place (`line 3`)."""
    for number, line in enumerate(text.split("\n"), start=1):
        if trimmed := line.strip():
            yield f"line {number}", trimmed


def write_text(path: Path, text: str) -> None:
    """Write beside the file and then swap, so that a failure leaves the old file whole."""
    if path.exists() and not path.is_file():
        path.write_text(text, encoding="utf-8")
        return
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        with draft.open("w", encoding="utf-8", newline="\n") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
