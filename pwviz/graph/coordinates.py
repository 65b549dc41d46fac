"""Vertex positions, from the attributes in which other tools keep them."""

import math
from collections.abc import Iterable, Sequence

from pwviz.graph.model import Attributes, Point, lookup

_GEOGRAPHIC_NAMES = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"))
COORDINATE_NAMES = frozenset(("x", "y", "pos", *(name for pair in _GEOGRAPHIC_NAMES for name in pair)))
_FARTHEST = 1e15


def positions_from(vertices: Sequence[Attributes]) -> tuple[Point | None, ...]:
    """One position per vertex, or None for a vertex that has none. All come from the same kind of attribute."""
    names = {name.lower() for attributes in vertices for name in attributes}
    for east, north in _GEOGRAPHIC_NAMES:
        if {east, north} <= names:
            return _projected([_point((lookup(each, east), lookup(each, north))) for each in vertices])
    if "pos" in names:
        # networkx and Graphviz let y grow upwards.
        points = (_point(lookup(each, "pos")) for each in vertices)
        return tuple(point and (point[0], -point[1]) for point in points)
    if {"x", "y"} <= names:
        return tuple(_point((lookup(each, "x"), lookup(each, "y"))) for each in vertices)
    return (None,) * len(vertices)


def _point(value: object) -> Point | None:
    if isinstance(value, str):
        value = value.strip("()[]! ").split(",")
    elif isinstance(value, dict):
        value = (value.get("x"), value.get("y"))
    if not isinstance(value, Iterable):
        return None
    try:
        x, y, *_ = map(float, value)
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if abs(x) < _FARTHEST and abs(y) < _FARTHEST else None


def _projected(places: list[Point | None]) -> tuple[Point | None, ...]:
    """An equirectangular map that is true to scale at the mean latitude."""
    latitudes = [place[1] for place in places if place]
    squeeze = max(0.2, math.cos(math.radians(sum(latitudes) / len(latitudes)))) if latitudes else 1
    return tuple(place and (place[0] * squeeze, -place[1]) for place in places)
