"""The one way from outside data to a `Graph`: limits, weights, loops and parallel edges are settled here."""

from collections.abc import Hashable
from dataclasses import dataclass

from pwviz.errors import InputError
from pwviz.exact import Number, to_exact
from pwviz.graph.coordinates import positions_from
from pwviz.graph.grid import recognize_grid
from pwviz.graph.model import Attributes, Graph, Grid, Link, link, lookup, require_attribute
from pwviz.wording import counted, quoted

MAX_VERTICES = 1_000_000
MAX_EDGES = 5_000_000
_NO_ATTRIBUTES: Attributes = {}


@dataclass(frozen=True)
class WeightNames:
    """Which attributes are the weights."""

    vertex: str = "weight"
    edge: str = "weight"


def check_size(vertices: int, edges: int, place: str) -> None:
    if vertices > MAX_VERTICES:
        raise InputError(f"{place}: {vertices:,} vertices are more than the limit of {MAX_VERTICES:,}")
    if edges > MAX_EDGES:
        raise InputError(f"{place}: {edges:,} edges are more than the limit of {MAX_EDGES:,}")


class GraphBuilder:
    """Collects vertices, then edges. Each `place` says where the item stands, for error messages."""

    def __init__(self, name: str = "", weight_names: WeightNames | None = None) -> None:
        self.name = name
        self.directed = False
        self.grid: Grid | None = None
        self._weight_names = weight_names or WeightNames()
        self._index: dict[Hashable, int] = {}
        self._weights: list[Number] = []
        self._vertex_attributes: list[Attributes] = []
        self._edges: dict[Link, Number] = {}
        self._edge_attributes: dict[Link, Attributes] = {}
        self._loops = 0
        self._parallel = 0
        self._parallel_weights_differ = False
        self._warnings: list[str] = []

    def __contains__(self, vertex_id: Hashable) -> bool:
        return vertex_id in self._index

    def warn(self, message: str) -> None:
        self._warnings.append(message)

    def add_vertex(self, vertex_id: Hashable, place: str, attributes: Attributes = _NO_ATTRIBUTES) -> None:
        if vertex_id in self._index:
            raise InputError(f"{place}: the vertex id {quoted(vertex_id)} is used twice")
        check_size(len(self._index) + 1, 0, place)
        self._weights.append(_weight(attributes, self._weight_names.vertex, place))
        self._vertex_attributes.append(attributes)
        self._index[vertex_id] = len(self._index)

    def add_edge(self, source: Hashable, target: Hashable, place: str, attributes: Attributes = _NO_ATTRIBUTES) -> None:
        for end in (source, target):
            if end not in self._index:
                raise InputError(f"{place}: the edge ends at {quoted(end)}, which is not a vertex")
        edge = link(self._index[source], self._index[target])
        weight = _weight(attributes, self._weight_names.edge, place)
        if edge[0] == edge[1]:
            self._loops += 1
        elif edge in self._edges:
            self._parallel += 1
            self._parallel_weights_differ |= weight != self._edges[edge]
        else:
            check_size(0, len(self._edges) + 1, place)
            self._edges[edge] = weight
            self._edge_attributes[edge] = attributes

    def build(self) -> Graph:
        require_attribute(self._vertex_attributes, self._weight_names.vertex, "vertex")
        require_attribute(self._edge_attributes.values(), self._weight_names.edge, "edge")
        ids = tuple(self._index)
        return Graph(
            name=self.name,
            ids=ids,
            labels=tuple(map(_label, ids, self._vertex_attributes)),
            weights=tuple(self._weights),
            edges=self._edges,
            positions=positions_from(self._vertex_attributes),
            vertex_attributes=tuple(self._vertex_attributes),
            edge_attributes=self._edge_attributes,
            grid=self.grid or recognize_grid(ids, self._edges),
            warnings=(*self._warnings, *self._simplifications()),
        )

    def _simplifications(self) -> list[str]:
        notes = []
        if self.directed and self._edges:
            notes.append("edge directions dropped")
        if self._parallel:
            kept = " (the first weight is kept)" if self._parallel_weights_differ else ""
            notes.append(f"{counted(self._parallel, 'parallel edge')} merged{kept}")
        if self._loops:
            notes.append(f"{counted(self._loops, 'loop')} dropped")
        return notes


def _weight(attributes: Attributes, name: str, place: str) -> Number:
    value = lookup(attributes, name) if attributes else None
    try:
        return 1 if value is None else to_exact(value)
    except ValueError as fault:
        shown = "" if isinstance(value, int) and not isinstance(value, bool) else f" {quoted(value)}"
        raise InputError(f"{place}: the {name}{shown} {fault}") from None


def _label(vertex_id: Hashable, attributes: Attributes) -> str:
    label = next((value for key in ("label", "name") if (value := lookup(attributes, key)) is not None), vertex_id)
    text = ",".join(map(str, label)) if isinstance(label, tuple) else str(label)
    return " ".join(text.split()) or repr(text)
