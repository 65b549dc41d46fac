"""The second table, which gives vertices their weights, names and positions."""

from dataclasses import replace

from pwviz.errors import InputError
from pwviz.formats.tables.cells import Table
from pwviz.formats.tables.edges import attribute_reader, vertex_id
from pwviz.formats.tables.headings import NOT_AMOUNTS, VERTICES, WEIGHTS, column_called, end_columns
from pwviz.formats.tables.numbers import is_number
from pwviz.formats.tables.plan import Kind, Plan, column_named
from pwviz.graph.builder import GraphBuilder
from pwviz.graph.coordinates import COORDINATE_NAMES
from pwviz.wording import quoted, vertex_count

_MOST_TITLE_ROWS = 10


def is_vertex_header(cells: list[str]) -> bool:
    is_named = column_called(cells[:1], VERTICES) == 0 and not any(map(is_number, cells))
    is_described = column_called(cells[1:], WEIGHTS | COORDINATE_NAMES | {"label", "cost"}) is not None
    return (
        is_named
        and is_described
        and not end_columns(cells)
        and column_called(cells[1:2], VERTICES - {"label", "name"}) is None
    )


def fill_vertices(table: Table, decimal: str | None, builder: GraphBuilder) -> None:
    """Comes after the edges. A vertex that no edge mentions is isolated."""
    plan = _plan(table, builder)
    if plan.weight is not None and any(row.cell(plan.weight) for row in table.rows[plan.start :]):
        builder.weigh_vertices_by(plan.headings(table)[plan.weight])
    attributes_of, seen, known = attribute_reader(table, plan, decimal, builder), set(), len(builder)
    for row in table.rows[plan.start :]:
        place, name = table.place(row), vertex_id(row.cell(plan.source))
        if not name or name in seen:
            raise InputError(
                f"{place}: " + (f"the vertex {quoted(name)} is listed twice" if name else "no vertex is named")
            )
        seen.add(name)
        builder.mention_vertex(name, place, attributes_of(row))
    if known and len(builder) == known + len(seen):
        raise InputError(f"{table.place(table.rows[0])}: the table of vertices names none that the edges have")
    if (missing := len(builder) - len(seen)) and plan.weight is not None:
        builder.warn(f"the table of vertices leaves out {vertex_count(missing)}, which get the weight 1")


def _plan(table: Table, builder: GraphBuilder) -> Plan:
    rows = table.rows
    start = next((at for at, row in enumerate(rows[:_MOST_TITLE_ROWS]) if len(row.cells) > 1), 0)
    first = rows[start].cells
    has_header = (
        first[0] not in builder
        and not any(map(is_number, first))
        and (len(first) > 1 or is_vertex_header([*first, "w"]))
    )
    headings = first if has_header else []
    body = rows[start + has_header :]
    width = max((len(row.cells) for row in rows[start:]), default=1)
    source = (
        max(range(width), key=lambda at: (sum(vertex_id(row.cell(at)) in builder for row in body[:1000]), -at))
        if headings
        else 0
    )
    if column_called(headings, WEIGHTS) == source:
        source = 0
    plan = Plan(Kind.EDGES, start + has_header, rows[start] if has_header else None, source, source)
    if builder.weight_names.vertex != "weight":
        return replace(plan, weight=column_named(builder.weight_names.vertex, headings, width))
    if (named := column_called(headings, WEIGHTS, but=source)) is not None:
        return replace(plan, weight=named)
    amounts = [
        at
        for at in range(width)
        if at != source and any(is_number(row.cell(at)) for row in body[:1000])
        if column_called(headings[at : at + 1], NOT_AMOUNTS | COORDINATE_NAMES) is None
    ]
    if len(amounts) > 1:
        builder.warn(
            "no column of the vertices is called weight, so all their weights are 1; --vertex-weight picks one"
        )
    elif amounts and headings[amounts[0] :]:
        builder.warn(f"in the table of vertices, the column {quoted(headings[amounts[0]])} is read as the weight")
    return replace(plan, weight=amounts[0] if len(amounts) == 1 else None)
