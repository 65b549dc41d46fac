"""Line-by-line decompositions of a partial grid, along its longer side."""

from bisect import bisect_right
from dataclasses import replace

from pwviz.decomposition.nice import Decomposition, from_last_uses, from_order
from pwviz.graph.connectivity import Adjacency
from pwviz.graph.model import Grid


def sweep_order(grid: Grid) -> list[int]:
    return sorted(range(len(grid.cells)), key=grid.swept_cell)


def row_sweep(grid: Grid, neighbors: Adjacency) -> Decomposition:
    """Each cell stays in the bag only as long as its edges need it."""
    return replace(from_order(neighbors, sweep_order(grid)), is_sweep=True)


def full_sweep(grid: Grid) -> Decomposition:
    """Each cell stays until the position one line on has been passed, whatever edges and cells are missing."""
    order = sweep_order(grid)
    cells = [grid.swept_cell(vertex) for vertex in order]
    last_use = (bisect_right(cells, (line + 1, place)) - 1 for line, place in cells)
    return replace(from_last_uses(order, last_use), is_sweep=True)
