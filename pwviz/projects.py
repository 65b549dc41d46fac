"""What the names in a project file stand for: its problem, its step and its answer."""

from pwviz import solving
from pwviz.decomposition.nice import Decomposition
from pwviz.decomposition.strategies import decompose
from pwviz.dp.budget import Budget
from pwviz.formats.project import Project, Step
from pwviz.formats.text import naming
from pwviz.picture.moment import Moment, Phase
from pwviz.problems.catalog import problem_named
from pwviz.problems.problem import Problem
from pwviz.progress import Progress
from pwviz.workbench.shelf import FAULTY_EXAMPLES, find_problem


def saved_problem(project: Project) -> Problem | None:
    """None also where the project names a file of code, which is never run unasked."""
    if project.problem is None or project.formulation_file:
        return None
    with naming(project.path or "the project"):
        kind = find_problem(project.problem) if project.problem in FAULTY_EXAMPLES else problem_named(project.problem)
        return kind(project.parameters)


def saved_moment(project: Project | None) -> Moment:
    phases = {phase.name.lower(): phase for phase in Phase}
    if project is None or project.step is None or project.step.phase not in phases:
        return Moment(Phase.RESULT, -1)
    return Moment(phases[project.step.phase], project.step.node - 1)


def step_of(moment: Moment) -> Step:
    return Step(moment.phase.name.lower(), moment.index + 1)


def solve_project(project: Project, problem: Problem, budget: Budget, progress: Progress) -> solving.Answer:
    given = project.ordering if isinstance(project.ordering, Decomposition) else None
    return solving.solve(
        project.graph,
        problem,
        given,
        decompose=lambda graph, report: decompose(graph, project.ordering, report),
        budget=budget,
        progress=progress,
    )
