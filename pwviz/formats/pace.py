"""The PACE challenge's graph format, `.gr`, and the line syntax that it shares with `.td`."""

from collections.abc import Iterator

from pwviz.errors import InputError
from pwviz.formats.text import numbered_lines
from pwviz.graph.builder import GraphBuilder, check_size
from pwviz.wording import counted, quoted

_LONGEST_NUMBER = 30


def records(text: str) -> Iterator[tuple[str, list[str]]]:
    """The place and the words of each line that is not a comment."""
    for place, line in numbered_lines(text):
        if line[0] not in "cC#%":
            yield place, line.split()


def whole_number(word: str, place: str, meaning: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) <= _LONGEST_NUMBER):
        raise InputError(f"{place}: {quoted(word)} is not {meaning}")
    return int(word)


def read_gr(text: str, builder: GraphBuilder) -> None:
    lines = records(text)
    header_place, header = next(lines, ("line 1", [""]))
    if header[0].lower() != "p" or len(header) < 4:
        raise InputError(f"{header_place}: expected the header 'p tw VERTICES EDGES'")
    vertices, edges = (whole_number(word, header_place, "a count") for word in header[2:4])
    check_size(vertices, edges, header_place)
    for number in range(1, vertices + 1):
        builder.add_vertex(str(number), header_place)

    found, place = 0, header_place
    for place, words in lines:
        if len(words) not in (2, 3) or not words[0].isdigit():
            raise InputError(f"{place}: expected an edge as two vertex numbers, not {quoted(' '.join(words))}")
        source, target = (whole_number(word, place, "a vertex number") for word in words[:2])
        for end in (source, target):
            if not 1 <= end <= vertices:
                raise InputError(f"{place}: there is no vertex {end}; the header numbers them 1 to {vertices}")
        builder.add_edge(str(source), str(target), place, {"weight": words[2]} if words[2:] else {})
        found += 1
    if found < edges:
        raise InputError(f"{place}: the file ends after {found:,} of the header's {edges:,} edges; is it cut off?")
    if found > edges:
        builder.warn(f"the header announces {counted(edges, 'edge')}, but the file has {found:,}")
