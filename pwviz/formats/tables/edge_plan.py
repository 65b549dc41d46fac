"""Finding the header of an edge list, and its columns of ends and weights."""

from collections import Counter
from dataclasses import replace

from pwviz.formats.tables.cells import SPACES, Row, Table
from pwviz.formats.tables.headings import (
    NOT_AMOUNTS,
    WEIGHTS,
    column_called,
    end_columns,
    is_index_heading,
    twin_columns,
)
from pwviz.formats.tables.numbers import has_unit, is_number
from pwviz.formats.tables.plan import Hints, Kind, Plan, column_named
from pwviz.wording import listed, quoted

_MOST_TITLE_ROWS = 10
_SAMPLED_ROWS = 1000


def named_header(table: Table) -> int | None:
    """The row that calls two of its columns source and target, or the like."""
    for at, row in enumerate(table.rows[:_MOST_TITLE_ROWS]):
        ends = end_columns(row.cells)
        if ends and not _is_sentence(table, at) and not _is_an_edge(table, at, ends):
            return at
    return None


def _is_sentence(table: Table, at: int) -> bool:
    """`Roads from east to west` is not a header."""
    width = max((len(row.cells) for row in table.rows[at + 1 : at + 50]), default=len(table.rows[at].cells))
    return table.separator == SPACES and len(table.rows[at].cells) > max(3, width)


def _is_an_edge(table: Table, at: int, ends: tuple[int, int]) -> bool:
    """A network can have vertices called `start` and `end`."""
    row = table.rows[at]
    others = [cell for column, cell in enumerate(row.cells) if column not in ends and cell]
    if others:
        return all(map(is_number, others))
    return any(other.cell(end) in row.cells for other in table.rows for end in ends if other.cells != row.cells)


def plan_edges(table: Table, hints: Hints, weight_name: str) -> Plan:
    plan = _with_header(table, hints)
    headings = plan.header.cells if plan.header else []
    body = table.rows[plan.start : plan.start + _SAMPLED_ROWS]
    width = max(len(headings), *(len(row.cells) for row in body), 2)
    if hints.columns:
        source, target, *weight = (column_named(name, headings, width) for name in hints.columns)
        plan = replace(plan, source=source, target=target, weight=next(iter(weight), None))
    else:
        source, target = end_columns(headings) or twin_columns(headings) or _first_two(headings, body)
        plan = replace(plan, source=source, target=target)
    if weight_name != "weight" and not any(row.cells[-1].startswith("{") for row in body):
        return replace(plan, weight=column_named(weight_name, headings, width))
    return plan if hints.columns else _with_weight(plan, body, width)


def _first_two(headings: list[str], body: list[Row]) -> tuple[int, int]:
    """But for a column that only counts the rows, as pandas and R write it."""
    is_index = len(headings) > 2 and is_index_heading(headings[0])
    return (1, 2) if is_index and len({row.cell(0) for row in body}) == len(body) else (0, 1)


def _with_weight(plan: Plan, body: list[Row], width: int) -> Plan:
    headings = plan.header.cells if plan.header else []
    others = [column for column in range(width) if column not in (plan.source, plan.target)]
    if (named := column_called(headings, WEIGHTS)) in others:
        return replace(plan, weight=named)
    numeric = [column for column in others if any(is_number(row.cell(column)) for row in body)]
    if not headings or (width == 3 and len(headings) == 2):
        doubt = "the third column is read as the weight; --columns picks another"
        weight = 2 if 2 in numeric else None
        return replace(plan, weight=weight, doubts=plan.doubts + ((doubt,) if weight and numeric[1:] else ()))
    amounts = [
        column
        for column in numeric
        if "".join(headings[column : column + 1]) and column_called([headings[column]], NOT_AMOUNTS) is None
        if 2 * sum(is_number(row.cell(column)) or not row.cell(column) for row in body) >= len(body)
    ]
    names = listed([quoted(headings[column]) for column in amounts], last="or")
    if len(amounts) == 1:
        return replace(plan, weight=amounts[0], doubts=(*plan.doubts, f"the column {names} is read as the weight"))
    with_units = [each for each in others if 2 * sum(has_unit(row.cell(each)) for row in body) > len(body)]
    if with_units and not amounts:
        doubt = f"all weights are 1, because column {with_units[0] + 1} has units in its cells; put them in its heading"
        return replace(plan, doubts=(*plan.doubts, doubt))
    doubt = f"no column is called weight, so all weights are 1; to use {names}, set --edge-weight"
    return replace(plan, doubts=plan.doubts + ((doubt,) if amounts else ()))


def _with_header(table: Table, hints: Hints) -> Plan:
    rows = table.rows
    if hints.header is not False and (named := named_header(table)) is not None:
        return Plan(Kind.EDGES, named + 1, rows[named])
    start = _header_below_titles(table, hints)
    while start < min(_MOST_TITLE_ROWS, len(rows) - 1) and not hints.first_row and _is_title(table, start):
        start += 1
    first = rows[start]
    is_named = any(not name.isdecimal() for name in hints.columns) and not table.commented_header
    if hints.header or (hints.header is None and (is_named or _is_header(table, start) or is_counts(table, start))):
        return Plan(Kind.EDGES, start + 1, None if is_counts(table, start, True) else first)
    doubts = [f"{table.place(rows[0])} is taken for a title"] if start else []
    remark = table.commented_header
    if remark and len(remark.cells) == len(first.cells) and end_columns(remark.cells):
        return Plan(Kind.EDGES, start, remark, doubts=tuple(doubts))
    if hints.header is None and (_stands_apart(table, start) or is_counts(table, start, True)):
        doubts.append(f"{table.place(first)} is read as an edge; if it is a header, say so with --header")
    return Plan(Kind.EDGES, start, doubts=tuple(doubts))


def _header_below_titles(table: Table, hints: Hints) -> int:
    """The first row as wide as the table, if it is a header and only words stand above it; else 0."""
    rows, named = table.rows, {name.lower() for name in hints.columns if not name.removeprefix("#").isdecimal()}
    usual = Counter(sum(map(bool, row.cells)) for row in rows[:_SAMPLED_ROWS]).most_common(1)[0][0]
    for at, row in enumerate(rows[: min(_MOST_TITLE_ROWS, len(rows) - 1)]):
        if named and named <= {cell.lower() for cell in row.cells}:
            return at
        filled = [cell for cell in row.cells if cell]
        if len(filled) >= max(2, usual):
            return at if hints.header is not False and (hints.header or _is_header(table, at)) else 0
        if all(map(is_number, filled)) or _recurs(table, at, row.cells[:2]):
            break
    return 0


def _recurs(table: Table, at: int, cells: list[str]) -> bool:
    wanted = set(cells) - {""}
    return any(not wanted.isdisjoint(row.cells[:2]) for row in table.rows[at + 1 :])


def _is_title(table: Table, at: int) -> bool:
    row, below = table.rows[at], table.rows[at + 1 : at + _SAMPLED_ROWS]
    filled = [cell for cell in row.cells if cell]
    if all(map(is_number, filled)) or _recurs(table, at, row.cells[:2]) or twin_columns(row.cells):
        return False
    usual = Counter(len(each.cells) for each in below).most_common(1)[0][0]
    if len(filled) == 1:
        longest = max((len(cell) for each in below if each.cells[1:] for cell in each.cells[:2]), default=0)
        return usual > 1 and (len(filled[0]) > longest + 2 or _is_header(table, at + 1))
    is_wordy = table.separator == SPACES and len(filled) > usual
    return is_wordy or (len(filled) <= usual and len(below[0].cells) == usual and _is_header(table, at + 1))


def _is_header(table: Table, at: int) -> bool:
    """Words above numbers, or twin headings that are not vertices."""
    row, below = table.rows[at], table.rows[at + 1 : at + _SAMPLED_ROWS]
    if len(row.cells) < 2 or not below:
        return False
    if column_called(row.cells[2:], WEIGHTS) is not None and all(is_number(each.cell(2) or "1") for each in below[:1]):
        return True
    # Behind a column that counts the rows, the ends are the second and third.
    ends = {cell for each in below for cell in each.cells[1:3]}
    if (
        any(map(is_number, row.cells))
        or _recurs(table, at, row.cells[:2])
        or (row.cell(2) and row.cells[1] in ends - {""})
    ):
        return False
    for column, cell in enumerate(row.cells):
        values = [each.cell(column) for each in below if each.cell(column)]
        if cell and not cell.startswith("{") and values and 2 * sum(map(is_number, values)) > len(values):
            return True
    stem = row.cells[0][:-1]
    is_like_the_rest = any(len(cell) == len(stem) + 1 and cell.startswith(stem) for cell in below[0].cells[:2])
    return not row.cells[0] or (twin_columns(row.cells) is not None and not is_like_the_rest)


def _stands_apart(table: Table, at: int) -> bool:
    row = table.rows[at]
    is_wordy = len(row.cells) > 1 and all(len(cell) > 1 and not is_number(cell) for cell in row.cells)
    return is_wordy and len(table.rows) > at + 2 and not _recurs(table, at, row.cells[:2]) and "{" not in row.cells[-1]


def is_counts(table: Table, at: int, or_might_be: bool = False) -> bool:
    """A first line with the numbers of vertices and edges, as programming contests have it."""
    cells, below = table.rows[at].cells, table.rows[at + 1 :]
    if len(cells) != 2 or cells[1] != str(len(below)) or not (cells[0].isdecimal() and len(cells[0]) < 12 and below):
        return False
    ends = {cell for row in below for cell in row.cells[:2]}
    if not all(end.isdecimal() and len(end) < 12 and int(end) <= int(cells[0]) for end in ends):
        return False
    return or_might_be or int(cells[1]) > int(cells[0]) or all(len(row.cells) > 2 for row in below)
