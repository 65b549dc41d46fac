"""From a study to the bytes of a file, by its extension."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from pwviz.counting import is_quick_to_count, optimal_count
from pwviz.errors import InputError
from pwviz.export import latex, lettering, plotted
from pwviz.export.graphs import GRAPH_FORMATS, graph_text
from pwviz.export.pages import MOST_ROWS, Page, View, page_of, printed, slide_page, table_at
from pwviz.export.request import Exported, Request
from pwviz.export.rows import solution_rows, table_rows
from pwviz.export.svg import SvgSurface, svg
from pwviz.export.web import web_page
from pwviz.figure.slide import Slide
from pwviz.figure.table import cut_notice, shown_rows
from pwviz.formats.writing import left_out
from pwviz.picture.moment import Moment, Phase
from pwviz.picture.sheet import Kind
from pwviz.picture.spreadsheet import spreadsheet_text
from pwviz.wording import listed

_FRAME_SIZE = (1100, 660)
_MOST_PAGES, _MOST_GIF_FRAMES, _MOST_WEB_FRAMES, _MOST_WEB_VERTICES = 200, 160, 400, 60_000


def export(request: Request, extension: str) -> Exported:
    study, view, palette = request.study, request.view, request.palette
    if view in (View.HANDOUT, View.WORKSHEET) and extension != ".pdf":
        raise InputError(f"a {view.value} is a PDF, so its name must end in .pdf")
    if extension in GRAPH_FORMATS:
        lost = left_out(study.layout.graph, extension)
        return Exported(
            graph_text(extension, study.layout, study.answer).encode(errors="replace"),
            [f"The format cannot hold the {listed(lost)}."] * bool(lost),
        )
    if extension == ".csv":
        # Excel takes a file without the mark for Windows-1252.
        return Exported(spreadsheet_text(_rows(request, None)[0], ",").encode("utf-8-sig", errors="replace"), [])
    if extension == ".html":
        return _web(request)
    if extension == ".tex":
        return Exported(_latex(request).encode(errors="replace"), [])
    if extension == ".svg":
        return Exported(svg(_page(request), palette).encode(errors="replace"), [])

    words = study.title + "".join(study.layout.graph.labels)
    missing = lettering.missing_letters(words)
    notices = [f"No installed font has {listed(list(missing))}; an SVG leaves the letters to its viewer."] * bool(
        missing
    )
    if extension == ".png":
        return Exported(plotted.png(_page(request), palette), notices)
    if extension == ".gif":
        moments, notice = study.course(_MOST_GIF_FRAMES)
        pages = (slide_page(slide, _FRAME_SIZE) for slide in _series(request, moments, notice))
        return Exported(plotted.gif(pages, palette), [*notices, notice] if notice else notices)
    moments, notice = study.course(_MOST_PAGES, with_traceback=False)
    is_handout = view in (View.HANDOUT, View.WORKSHEET)
    slides = chain(
        [study.question_slide(is_technical=True)],
        _series(request, moments[:-1] if view is View.WORKSHEET else moments, notice),
    )
    sheets = printed(slides, study) if is_handout else [_page(request)]
    data = plotted.pdf(sheets, palette, study.title, lettering.is_plain(words))
    return Exported(data, [*notices, notice] if notice and is_handout else notices)


def _page(request: Request, view: View | None = None) -> Page:
    return page_of(request.study, request.moment, view or request.view, SvgSurface(request.palette), request.row)


def _series(request: Request, moments: list[Moment], notice: str) -> Iterator[Slide]:
    for done, moment in enumerate(moments):
        request.progress("Drawing", done / len(moments))
        slide = request.study.slide_at(moment, is_blank=request.view is View.WORKSHEET)
        if moment.phase is not Phase.RESULT:
            slide = replace(slide, timeline=(request.study.run, moment), subtitle=f"{notice} {slide.subtitle}".strip())
        yield slide


def _web(request: Request) -> Exported:
    study, graph = request.study, request.study.layout.graph
    moments, notice = study.course(max(4, min(_MOST_WEB_FRAMES, _MOST_WEB_VERTICES // max(1, len(graph)))))
    if is_quick_to_count(study.answer):
        request = replace(request, study=replace(study, optima=optimal_count(study.answer, request.progress) or 0))
    opening = [study.question_slide(), *([study.method_slide()] if study.run.steps else [])]
    slides = chain(opening, _series(request, moments, ""))
    frames = ((slide_page(slide, _FRAME_SIZE), f"{slide.title}. {slide.subtitle}") for slide in slides)
    first = moments.index(request.moment) + len(opening) if request.moment in moments else -1
    return Exported(
        web_page(study.title, frames, first, notice, request.palette).encode(errors="replace"), [notice] * bool(notice)
    )


def _rows(request: Request, most: int | None) -> tuple[list[list[str]], str, str]:
    """With LaTeX's alignment of the columns, and a notice if they are cut short."""
    if request.moment.phase is Phase.RESULT and request.view is not View.TABLE:
        rows = solution_rows(request.study.answer, request.study.solution)
        notice = f"Cut short: {most} of {len(rows) - 1:,} rows are shown." if most and len(rows) > most + 1 else ""
        return rows[: most and most + 1], "l" * (len(rows[0]) - 1) + "r", notice
    sheet = table_at(request.study, request.moment)
    shown = shown_rows(sheet, most or len(sheet.table))
    alignment = "".join({Kind.SOURCE: "l", Kind.VERTEX: "c"}.get(column.kind, "r") for column in sheet.columns())
    return table_rows(sheet, shown), alignment + "c", cut_notice(sheet, len(shown))


def _latex(request: Request) -> str:
    view = request.view
    picture = (
        [latex.tikz(_page(request, View.GRAPH if view is View.SLIDE else view), request.palette)]
        if view is not View.TABLE
        else []
    )
    table = [latex.tabular(*_rows(request, MOST_ROWS))] if view in (View.SLIDE, View.TABLE) else []
    return latex.document(*picture, *table)
