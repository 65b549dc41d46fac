"""What a figure shows, and how large it is."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import Enum
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from pwviz.errors import InputError
from pwviz.export.study import Study
from pwviz.figure.placed import Placed
from pwviz.figure.slide import Slide, draw_slide
from pwviz.figure.surface import Box, Surface
from pwviz.figure.table import ROW_HEIGHT, column_widths, draw_table, shown_rows
from pwviz.figure.timeline import TimelineGeometry, draw_timeline, natural_height
from pwviz.picture.moment import Moment, Phase
from pwviz.picture.sheet import Sheet

MOST_ROWS = 40
SLIDE_SIZE = (960, 540)
_A4, _PRINT_MARGIN = (595, 842), 24
_MOST_VERTICES_TWO_UP, _MOST_ROWS_TWO_UP = 12, 12


class View(Enum):
    """The values are what `--view` takes."""

    SLIDE = "slide"
    GRAPH = "graph"
    TIMELINE = "timeline"
    TABLE = "table"
    HANDOUT = "handout"
    WORKSHEET = "worksheet"


class Page(NamedTuple):
    width: float
    height: float
    draw: Callable[[Surface], None]


def slide_page(slide: Slide, size: tuple[float, float] = SLIDE_SIZE) -> Page:
    return Page(*size, lambda surface: draw_slide(surface, slide, *size))


def printed(slides: Iterator[Slide], study: Study) -> Iterator[Page]:
    """On A4, within a printer's margins. A small run gets two slides to a page."""
    is_small = len(study.layout.graph) <= _MOST_VERTICES_TWO_UP and study.run.max_states <= _MOST_ROWS_TWO_UP
    count, size, (width, height) = (2, (780, 560), _A4) if is_small else (1, (1000, 694), _A4[::-1])
    scale = (width - 2 * _PRINT_MARGIN) / size[0]

    def draw(surface: Surface, shown: list[Slide]) -> None:
        for place, slide in enumerate(shown):
            draw_slide(Placed(surface, (_PRINT_MARGIN, _PRINT_MARGIN + place * size[1] * scale), scale), slide, *size)

    while shown := list(islice(slides, count)):
        yield Page(width, height, partial(draw, shown=shown))


def table_at(study: Study, moment: Moment) -> Sheet:
    if moment.index < 0 or (moment.phase is Phase.RESULT and study.run.is_solved):
        raise InputError("a table belongs to a node; pick one with --step")
    return Sheet(study.run, moment.index)


def page_of(study: Study, moment: Moment, view: View, measurer: Surface, row: int | None = None) -> Page:
    if view is View.TIMELINE:
        geometry = TimelineGeometry(study.run.decomposition, 960, natural_height(study.run.decomposition))
        return Page(
            geometry.result.left + geometry.result.width + 8,
            geometry.height,
            partial(draw_timeline, geometry=geometry, run=study.run, moment=moment),
        )
    if view is View.TABLE:
        sheet = table_at(study, moment)
        rows = shown_rows(sheet, MOST_ROWS)
        is_noted = len(rows) < len(sheet.table) or not rows
        width = max(280 * is_noted, sum(column_widths(measurer, sheet, sheet.columns(), rows)))
        box = Box(8, 6, width, ROW_HEIGHT * (len(rows) + 1 + is_noted))
        return Page(box.width + 16, box.height + 12, partial(draw_table, sheet=sheet, box=box))
    slide = study.slide_at(moment, row)
    if view is View.GRAPH:
        return slide_page(replace(slide, title="", sheet=None), _snug_size(study))
    return slide_page(slide)


def _snug_size(study: Study) -> tuple[float, float]:
    """No wider or taller than the graph needs."""
    layout, (width, height) = study.whole or study.layout, (720, 540)
    if not len(layout.points):
        return width, height
    span = np.ptp(layout.fitted(width, height).to_page(layout.points), axis=0)
    return max(480, min(width, round(span[0]) + 170)), min(height + 32, round(span[1]) + 150)
