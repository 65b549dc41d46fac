"""See dynamic programming on path decompositions. Only the names in `__all__` are public."""

from pwviz.api import PathDecomposition, Result, decompose, show, solve
from pwviz.errors import InputError, LimitError, PwvizError

__all__ = ["InputError", "LimitError", "PathDecomposition", "PwvizError", "Result", "decompose", "show", "solve"]
