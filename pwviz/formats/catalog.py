"""The formats that can be read, and how a text is told to be in one of them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from pwviz.errors import InputError
from pwviz.formats.dimacs import read_dimacs
from pwviz.formats.dot import read_dot
from pwviz.formats.gexf import read_gexf
from pwviz.formats.gml import read_gml
from pwviz.formats.graph6 import looks_like_graph6, read_graph6
from pwviz.formats.graphml import read_graphml
from pwviz.formats.grid import read_grid
from pwviz.formats.matrix_market import read_matrix_market
from pwviz.formats.node_link import read_node_link
from pwviz.formats.pace import read_gr
from pwviz.formats.pajek import read_pajek
from pwviz.formats.tables.plan import Kind
from pwviz.formats.tsplib import read_hcp
from pwviz.graph.builder import GraphBuilder
from pwviz.wording import listed, quoted

_SNIFFED_CHARACTERS = 200_000


@dataclass(frozen=True)
class Format:
    title: str
    extensions: tuple[str, ...]
    starts: Callable[[str], object]
    """Whether a text starts as such a file does."""
    read: Callable[[str, GraphBuilder], None]


def _after(skipped: str, pattern: str) -> Callable[[str], object]:
    return partial(re.match, rf"(?i)(?:\s++|{skipped})*+(?:{pattern})")


_XML_PROLOG = r"<\?[^>]*+>|<!--(?s:.*?)-->|<![^>]*+>|\]>"
_PACE_COMMENT = r"[c#%].*+"
_PACE_HEADER = r"p[ \t]+\S+[ \t]+\d+[ \t]+\d+"
_DOT_NAME = r'(?:\s+[\w.]+|\s*"[^"]*+")?'
_TSPLIB_KEYS = r"(?:NAME|TYPE|COMMENT|DIMENSION)\b(?s:.*)\n\s*\w+_SECTION"

FORMATS = {
    "json": Format("node-link JSON", (".json",), _after(r"\s", r'\{\s*["}]'), read_node_link),
    "graphml": Format(
        "GraphML", (".graphml", ".xml", ".graphmlz"), _after(_XML_PROLOG, r"<(\w+:)?graphml\b"), read_graphml
    ),
    "gexf": Format("GEXF", (".gexf",), _after(_XML_PROLOG, r"<(\w+:)?gexf\b"), read_gexf),
    "gml": Format("GML", (".gml",), _after(r'#.*+|(?!graph\b)\w++\s++(?:"[^"]*+"|[\d.]++)', r"graph\s*\["), read_gml),
    "dot": Format(
        "DOT",
        (".dot", ".gv"),
        _after(r"(?:#|//).*+|/\*(?s:.*?)\*/", rf"(?:strict\s+)?(?:di)?graph{_DOT_NAME}\s*(?://.*\s*)?\{{"),
        read_dot,
    ),
    "dimacs": Format(
        "DIMACS",
        (".col", ".clq", ".dimacs"),
        _after(_PACE_COMMENT, r"p[ \t]+\w+[ \t]+\d+(?s:.*?)\n[ \t]*[ean][ \t]+\d+[ \t]+-?\d"),
        read_dimacs,
    ),
    "gr": Format("PACE graph", (".gr",), _after(_PACE_COMMENT, _PACE_HEADER), read_gr),
    "pajek": Format("Pajek", (".net", ".paj"), _after(r"[%#].*+|/\*.*+", r"\*\s*(?:network|vertices)\b"), read_pajek),
    "mtx": Format("Matrix Market", (".mtx", ".mm"), _after(r"\s", r"%+\s*MatrixMarket"), read_matrix_market),
    "hcp": Format("TSPLIB", (".hcp",), _after(r"#.*+", _TSPLIB_KEYS), read_hcp),
    "grid": Format("grid", (".grid",), re.compile(r"[.#\s]++\Z").match, read_grid),
    "graph6": Format("graph6 or sparse6", (".g6", ".s6", ".graph6", ".sparse6"), looks_like_graph6, read_graph6),
}
TABLE_EXTENSIONS = (".csv", ".tsv", ".txt", ".xlsx", ".edges", ".edgelist", ".el", ".adjlist")
FORMAT_NAMES = (*FORMATS, *(kind.value for kind in Kind))
looks_like_decomposition = _after(_PACE_COMMENT, r"s[ \t]+td[ \t]+\d")


def format_named(name: str) -> Format | Kind | None:
    """None stands for a table of either kind. An extension does for a name."""
    name = {"edgelist": "edges", "adjacency": "matrix", "node-link": "json", "pace": "gr"}.get(
        name.lower(), name.lower()
    )
    if name in FORMAT_NAMES:
        return FORMATS.get(name) or Kind(name)
    found = format_of_extension(f".{name}")
    if found is None and f".{name}" not in TABLE_EXTENSIONS:
        raise InputError(f"there is no format {quoted(name)}; choose {listed(FORMAT_NAMES, most=20, last='or')}")
    return found


def format_of_extension(extension: str) -> Format | None:
    return next((each for each in FORMATS.values() if extension.lower() in each.extensions), None)


def format_of_content(text: str, extension: str) -> Format | None:
    start = text[:_SNIFFED_CHARACTERS]
    fitting = [each for each in FORMATS.values() if each.starts(start)]
    # A `.col` file whose header is all that can be seen of it starts like a `.gr` file.
    if fitting == [FORMATS["gr"]] and format_of_extension(extension) is FORMATS["dimacs"]:
        return FORMATS["dimacs"]
    return next(iter(fitting), None)
