"""The graphs that ship with pwviz, each with a problem that suits it."""

from dataclasses import dataclass
from pathlib import Path

from pwviz.bundled import SAMPLE_GRAPHS
from pwviz.problems.catalog import PROBLEMS
from pwviz.problems.problem import Problem


@dataclass(frozen=True)
class Sample:
    title: str
    file: str
    problem_name: str
    settings: tuple[tuple[str, str], ...] = ()

    @property
    def path(self) -> Path:
        return SAMPLE_GRAPHS / self.file

    def problem(self) -> Problem:
        return PROBLEMS[self.problem_name](dict(self.settings))


def sample_for(problem: type[Problem]) -> Sample:
    return Sample(problem.title, problem.sample, problem.name, problem.sample_settings)


FIRST_SAMPLE = Sample("First example", "first-example.json", "vertex-cover")
SAMPLES = {
    "Small graphs": (
        FIRST_SAMPLE,
        Sample("Radio masts", "radio-masts.json", "penalty-coloring"),
        Sample("Petersen graph", "petersen.json", "coloring"),
        Sample("Grötzsch graph", "groetzsch.json", "chromatic-number"),
        Sample("Cube", "cube.json", "cycle-cover"),
    ),
    "Grids": (
        Sample("Small floor", "small-floor.grid", "rectangle-packing"),
        Sample("Warehouse", "warehouse.grid", "rectangle-packing", PROBLEMS["rectangle-packing"].sample_settings),
        Sample("Cut chessboard", "cut-chessboard.grid", "rectangle-packing"),
        Sample("Courtyard", "courtyard.grid", "path-cover"),
    ),
    "Real networks": (
        Sample("European backbone", "europe.json", "dominating-set"),
        Sample("United States backbone", "united-states.json", "max-leaf-tree"),
    ),
}
