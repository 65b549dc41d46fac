"""How a problem wants a whole or partial solution drawn, with no word of pixels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from pwviz.dp.chips import Chip
from pwviz.dp.solution import Placement
from pwviz.graph.model import Link


class Line(Enum):
    CHOSEN = auto()
    """Part of the solution."""
    PAID = auto()
    """A penalty is paid here."""
    TOLL = auto()
    """A second kind of cost is paid here."""
    ARROW = auto()
    """One end serves the other."""


@dataclass(frozen=True, slots=True)
class Stroke:
    line: Line
    meaning: str
    hue: int = 0
    price: str = ""
    origin: int | None = None
    """Where an arrow starts."""


@dataclass(frozen=True)
class Drawing:
    vertices: Mapping[int, Chip] = field(default_factory=dict)
    edges: Mapping[Link, Stroke] = field(default_factory=dict)
    pieces: Sequence[tuple[Placement, Chip]] = ()
