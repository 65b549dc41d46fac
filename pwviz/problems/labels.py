"""Labels that only say which slots belong together: colour classes, components, path ends."""

from functools import lru_cache

Labels = tuple[int, ...]


@lru_cache(maxsize=2**16)
def renumbered(labels: Labels) -> Labels:
    """The paper's `normalize`: positive labels count up from 1 in order of first appearance; others stay."""
    numbers: dict[int, int] = {}
    return tuple([numbers.setdefault(label, len(numbers) + 1) if label > 0 else label for label in labels])


def fresh(labels: Labels) -> int:
    return max((0, *labels)) + 1
