"""A `Graph` from a networkx graph of any class, with any hashable nodes."""

from collections.abc import Mapping
from typing import Any

import networkx as nx

from pwviz.errors import InputError
from pwviz.graph.builder import GraphBuilder
from pwviz.graph.model import Attributes, Graph, WeightNames
from pwviz.wording import quoted


def from_networkx(source: object, weight_names: WeightNames | None = None) -> Graph:
    if not isinstance(source, nx.Graph):
        raise InputError(f"expected a networkx graph or a file's path, not {type(source).__name__}")
    builder = GraphBuilder(str(source.name), weight_names)
    builder.directed = source.is_directed()
    for node, attributes in source.nodes(data=True):
        builder.add_vertex(node, f"vertex {quoted(node)}", _snapshot(attributes))
    for u, v, attributes in source.edges(data=True):
        builder.add_edge(u, v, f"edge {quoted(u)}–{quoted(v)}", _snapshot(attributes))
    return builder.build()


def _snapshot(attributes: Mapping[Any, object]) -> Attributes:
    return {str(name): value for name, value in attributes.items()}
