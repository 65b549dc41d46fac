"""Opening a graph: its format is told by its content first and by its extension second."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from pwviz.collecting import collector_paused
from pwviz.errors import InputError
from pwviz.formats.catalog import (
    FORMATS,
    Format,
    format_named,
    format_of_content,
    format_of_extension,
    looks_like_decomposition,
)
from pwviz.formats.project import Project, looks_like_project, parse_project
from pwviz.formats.tables.cells import SPACES, Table, split_table
from pwviz.formats.tables.edge_plan import named_header
from pwviz.formats.tables.numbers import is_number
from pwviz.formats.tables.plan import Hints, Kind
from pwviz.formats.tables.reading import fill_from_tables
from pwviz.formats.tables.vertices import fill_vertices
from pwviz.formats.tables.workbook import is_workbook, split_workbook
from pwviz.formats.text import decoded, naming, read_bytes
from pwviz.graph.builder import GraphBuilder
from pwviz.graph.model import BY_WEIGHT, Graph, WeightNames
from pwviz.progress import Progress, silent


@dataclass(frozen=True)
class Source:
    """A file's content, or pasted text."""

    title: str
    """What messages call it."""
    data: bytes
    path: Path | None = None
    _tables: list[Table] = field(default_factory=list, compare=False)

    @staticmethod
    def at(path: Path) -> "Source":
        with naming(path):
            return Source(str(path), read_bytes(path), path)

    @property
    def file_name(self) -> Path:
        return Path(Path(self.title).name.removesuffix(".gz"))

    @cached_property
    def text_and_warnings(self) -> tuple[str, list[str]]:
        return ("", []) if is_workbook(self.data) else decoded(self.data)

    @property
    def text(self) -> str:
        return self.text_and_warnings[0]

    def tables(self, progress: Progress = silent) -> list[Table]:
        if not self._tables:
            tick = GraphBuilder(progress=progress).tick
            self._tables.extend(
                split_workbook(self.data, tick) if is_workbook(self.data) else [split_table(self.text, tick)]
            )
        return self._tables

    def completed(self, hints: Hints) -> Hints:
        is_adjlist = self.file_name.suffix.lower() == ".adjlist"
        return replace(hints, kind=Kind.NEIGHBORS) if is_adjlist and hints.kind is None else hints

    @property
    def is_table(self) -> bool:
        return not (self.is_project or self.is_decomposition or self.format)

    @property
    def is_project(self) -> bool:
        return bool(looks_like_project(self.text)) or (
            self.file_name.suffix.lower() == ".pwviz" and self.format is FORMATS["json"]
        )

    @property
    def is_decomposition(self) -> bool:
        return bool(looks_like_decomposition(self.text[:100_000]))

    @cached_property
    def format(self) -> Format | None:
        """None for a table."""
        if is_workbook(self.data) or self._by_content:
            return self._by_content
        by_extension = format_of_extension(self.file_name.suffix)
        by_first_mark = {"<": FORMATS["graphml"], "{": FORMATS["json"], "[": FORMATS["json"]}.get(self.text.lstrip()[0])
        if by_extension is None:
            return by_first_mark if by_first_mark and not self._is_plainly_a_table(by_first_mark) else None
        return None if not by_first_mark and self._is_plainly_a_table(by_extension) else by_extension

    @cached_property
    def _by_content(self) -> Format | None:
        return format_of_content(self.text, self.file_name.suffix) if self.text else None

    def _is_plainly_a_table(self, rival: Format) -> bool:
        with suppress(InputError):
            table = self.tables()[0]
            if named_header(table) is not None and "{" not in self.text:
                return True
            is_even = (
                len(table.rows) > 1 and len({row.written for row in table.rows}) == 1 and table.rows[0].written > 1
            )
            if table.separator != SPACES:
                return is_even and "[" not in self.text and rival is not FORMATS["dot"]
            # Without its header, such a file has lost its isolated vertices or its size.
            needs_header = rival in (FORMATS["gr"], FORMATS["mtx"])
            return is_even and not needs_header and all(is_number(cell) for row in table.rows for cell in row.cells)
        return False


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    weight_names: WeightNames = BY_WEIGHT
    hints: Hints = field(default_factory=Hints)
    vertex_table: Source | None = None


def read_graph(path: Path, options: ReadOptions | None = None) -> Graph:
    return read_source(Source.at(path), options).graph


@collector_paused()
def read_source(source: Source, options: ReadOptions | None = None, progress: Progress = silent) -> Project:
    """A plain graph comes as a project that holds nothing else."""
    options = options or ReadOptions()
    builder = GraphBuilder(source.file_name.stem, options.weight_names, progress)
    with naming(source.title):
        if source.is_decomposition:
            raise InputError("this is a decomposition, not a graph; give the graph, and this with --decomposition")
        project = parse_project(source.text, builder, source.path) if source.is_project else None
        if not project:
            _fill(source, options, builder, progress)
    if second := options.vertex_table:
        with naming(second.title):
            fill_vertices(second.tables(progress)[0], options.hints.decimal, builder)
    with naming(source.title):
        return project(builder.build()) if project else Project(builder.build())


def _fill(source: Source, options: ReadOptions, builder: GraphBuilder, progress: Progress) -> None:
    for warning in source.text_and_warnings[1]:
        builder.warn(warning)
    chosen = format_named(options.format) if options.format else source.format
    if isinstance(chosen, Format):
        if not source.text:
            raise InputError(f"this is a workbook, not {chosen.title}")
        chosen.read(source.text, builder)
        return
    hints = replace(options.hints, kind=chosen or options.hints.kind)
    fill_from_tables(source.tables(progress), source.completed(hints), builder)
