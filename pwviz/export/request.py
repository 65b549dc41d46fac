"""What is asked of an export, and what it gives."""

from dataclasses import dataclass
from typing import NamedTuple

from pwviz.export.pages import View
from pwviz.export.study import Study
from pwviz.figure.palette import Palette
from pwviz.picture.moment import Moment
from pwviz.progress import Progress, silent

EXTENSIONS = (".svg", ".png", ".pdf", ".tex", ".csv", ".gif", ".html")


class Exported(NamedTuple):
    data: bytes
    notices: list[str]


@dataclass(frozen=True)
class Request:
    study: Study
    moment: Moment
    palette: Palette
    view: View = View.SLIDE
    row: int | None = None
    progress: Progress = silent
