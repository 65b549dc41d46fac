"""Node-link JSON, as networkx and D3 write it."""

from decimal import Decimal
from typing import Any

from pwviz.errors import InputError
from pwviz.formats.json_text import parse_json
from pwviz.graph.builder import GraphBuilder
from pwviz.graph.model import lookup


def read_node_link(text: str, builder: GraphBuilder) -> None:
    document = parse_json(text)
    nodes = lookup(document, "nodes") if isinstance(document, dict) else None
    if not isinstance(nodes, list):
        raise InputError('node-link JSON is an object with a "nodes" list and a "links" or "edges" list')
    edges_key = "edges" if lookup(document, "edges") or lookup(document, "links") is None else "links"
    edges = lookup(document, edges_key)
    if edges is None and "adjacency" in document:
        raise InputError("this is networkx's adjacency JSON; save the graph with node_link_data instead")
    if edges is None:
        builder.warn('there is no "links" or "edges" list, so the graph has no edges')
    elif not isinstance(edges, list):
        raise InputError(f'"{edges_key}" must be a list')
    builder.directed = lookup(document, "directed") is True
    if isinstance(about := document.get("graph"), dict) and isinstance(about.get("name"), str):
        builder.name = _text(about["name"]) or builder.name

    aliases = _read_nodes(nodes, builder)
    for number, edge in enumerate(edges or (), start=1):
        place = f'entry {number} of "{edges_key}"'
        ends, attributes = _split_edge(edge, place)
        source, target = (end if end in builder else aliases.get(end, end) for end in ends)
        builder.add_edge(source, target, place, attributes)


def _read_nodes(nodes: list[Any], builder: GraphBuilder) -> dict[str, str]:
    """Returns the names by which edges may refer to nodes that have no id, and so go by their place in the list."""
    aliases: dict[str, str] = {}
    for position, node in enumerate(nodes):
        place = f'entry {position + 1} of "nodes"'
        given = node if isinstance(node, dict) else {"id": node}
        attributes = _attributes(given, "id")
        if (vertex_id := given["id"] if "id" in given else lookup(given, "id")) is None:
            vertex_id = position
            if (name := lookup(attributes, "name")) is not None:
                aliases.setdefault(str(name), str(position))
        builder.add_vertex(_identifier(vertex_id, place), place, attributes)
    return aliases


def _split_edge(edge: Any, place: str) -> tuple[list[str], dict[str, object]]:
    if isinstance(edge, list) and len(edge) == 2:
        return [_identifier(edge[0], place), _identifier(edge[1], place)], {}
    if isinstance(edge, list) and len(edge) == 3:
        extra = edge[2] if isinstance(edge[2], dict) else {"weight": edge[2]}
        edge = {**extra, "source": edge[0], "target": edge[1]}
    for keys in (("source", "target"), ("from", "to")) if isinstance(edge, dict) else ():
        ends = [edge[key] if key in edge else lookup(edge, key) for key in keys]
        if None not in ends:
            # D3 replaces an end's id by the whole node.
            ends = [end.get("id", end.get("index")) if isinstance(end, dict) else end for end in ends]
            return [_identifier(end, place) for end in ends], _attributes(edge, *keys)
    raise InputError(f'{place}: an edge needs a "source" and a "target"')


def _attributes(item: dict[str, Any], *structural: str) -> dict[str, object]:
    return {
        key: _text(value) if isinstance(value, str) else value
        for key, value in item.items()
        if key.lower() not in structural
    }


def _identifier(value: object, place: str) -> str:
    """networkx writes a tuple, such as a grid cell, as a list."""
    if isinstance(value, str):
        return _text(value)
    parts = value if isinstance(value, list) else [value]
    if not all(isinstance(part, str | int | Decimal) for part in parts):
        raise InputError(f"{place}: a vertex id must be text or a number")
    # Tables of numbers often write the id 1 as 1.0 in one place only.
    return _text(",".join(str(part).removesuffix(".0" if isinstance(part, Decimal) else "") for part in parts))


def _text(value: str) -> str:
    """JSON escapes can spell half a surrogate pair, which cannot be printed."""
    return value if value.isascii() else value.encode(errors="replace").decode()
