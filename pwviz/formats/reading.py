"""Opening a graph file: its format is told by its content first and by its extension second."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pwviz.errors import InputError
from pwviz.formats.graphml import read_graphml
from pwviz.formats.grid import read_grid
from pwviz.formats.node_link import read_node_link
from pwviz.formats.pace import read_gr
from pwviz.formats.text import naming, read_text
from pwviz.graph.builder import GraphBuilder, WeightNames
from pwviz.graph.model import Graph
from pwviz.wording import listed, quoted


@dataclass(frozen=True)
class Format:
    title: str
    extensions: tuple[str, ...]
    signature: str
    """A pattern that the start of such a file matches."""
    read: Callable[[str, GraphBuilder], None]


FORMATS = {
    "json": Format("node-link JSON", (".json",), r'\A\s*\{\s*"', read_node_link),
    "graphml": Format("GraphML", (".graphml", ".xml"), r"<(\w+:)?graphml\b", read_graphml),
    "gr": Format("PACE graph", (".gr",), r"^[ \t]*p[ \t]+\S+[ \t]+\d+[ \t]+\d+", read_gr),
    "grid": Format("grid", (".grid",), r"\A[.#\s]+\Z", read_grid),
}
_SNIFFED_CHARACTERS = 100_000


def read_graph(path: Path, format_name: str | None = None, weight_names: WeightNames | None = None) -> Graph:
    with naming(path):
        text, warnings = read_text(path)
        builder = GraphBuilder(path.stem, weight_names)
        for warning in warnings:
            builder.warn(warning)
        (_named(format_name) if format_name else _detected(text, path)).read(text, builder)
        return builder.build()


def _named(name: str) -> Format:
    if name.lower() not in FORMATS:
        raise InputError(f"there is no format {quoted(name)}; choose {listed(list(FORMATS), last='or')}")
    return FORMATS[name.lower()]


def _detected(text: str, path: Path) -> Format:
    start = text[:_SNIFFED_CHARACTERS]
    by_content = [each for each in FORMATS.values() if re.search(each.signature, start, re.IGNORECASE | re.MULTILINE)]
    by_extension = [each for each in FORMATS.values() if path.suffix.lower() in each.extensions]
    for found in ([each for each in by_content if each in by_extension], by_content, by_extension):
        if found:
            return found[0]
    known = listed([f"{each.title} ({each.extensions[0]})" for each in FORMATS.values()])
    raise InputError(f"the format is not recognised; pwviz reads {known}")
