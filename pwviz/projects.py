"""What the names in a project file stand for: its problem, its step, its what-if and its answer."""

from typing import NamedTuple

import numpy as np

from pwviz import solving
from pwviz.decomposition.nice import Decomposition
from pwviz.decomposition.strategies import Ordering, carried_over, decompose
from pwviz.dp.budget import Budget
from pwviz.dp.pins import Pin
from pwviz.editing.patch import applied
from pwviz.editing.what_if import WhatIf, changes_of, compared, everything_back, outages, take_out, whole
from pwviz.export.study import Study
from pwviz.figure.geometry import Layout
from pwviz.formats.project import Project, Step
from pwviz.formats.text import naming
from pwviz.graph.layout import lay_out
from pwviz.graph.model import link
from pwviz.picture.moment import Moment, Phase
from pwviz.problems.catalog import problem_named
from pwviz.problems.problem import Problem
from pwviz.progress import Progress
from pwviz.workbench.shelf import FAULTY_EXAMPLES, find_problem


class Situation(NamedTuple):
    """The graph as it is solved, without what is out of service."""

    layout: Layout
    ordering: Ordering = None
    what_if: WhatIf = WhatIf()


def situation_of(project: Project, progress: Progress, needs_points: bool = True) -> Situation:
    graph = project.graph
    if graph.grid or (project.points is None and needs_points):
        layout = Layout(graph, lay_out(graph, progress))
    else:
        layout = Layout(graph, np.array(project.points or np.zeros((len(graph), 2)), dtype=float).reshape(-1, 2))
    pinned = WhatIf(tuple(Pin(*each) for each in project.pins))
    if not project.outages:
        return Situation(layout, project.ordering, pinned)
    vertices, edges = (
        {part[0] for part in project.outages if len(part) == 1},
        {link(*part) for part in project.outages if len(part) == 2},
    )
    patch, what_if = take_out(layout, pinned, vertices, edges)
    after, _, renumbered = applied(layout, patch)
    return Situation(after, carried_over(project.ordering, graph, after.graph, renumbered), what_if)


def project_of_situation(situation: Situation, problem: Problem, moment: Moment) -> Project:
    layout, ordering, what_if = situation
    everything, _, renumbered = whole(layout, what_if)
    is_whole = everything is layout
    return Project(
        everything.graph,
        problem.name,
        problem.settings_as_text(),
        ordering if is_whole else carried_over(ordering, layout.graph, everything.graph, renumbered),
        Step(moment.phase.name.lower(), moment.index + 1),
        everything.points.tolist(),
        formulation_file=problem.file,
        pins=what_if.pins if is_whole else everything_back(layout, what_if)[1].pins,
        outages=() if is_whole else tuple(outages(layout, what_if)),
    )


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


def _answer_to(situation: Situation, problem: Problem, budget: Budget, progress: Progress) -> solving.Answer:
    layout, ordering, what_if = situation
    return solving.solve(
        layout.graph,
        problem,
        ordering if isinstance(ordering, Decomposition) else None,
        decompose=lambda graph, report: decompose(graph, ordering, report),
        pins=what_if.pins_for(problem),
        budget=budget,
        progress=progress,
    )


def study_of(situation: Situation, problem: Problem, budget: Budget, progress: Progress) -> Study:
    layout, _, what_if = situation
    answer = _answer_to(situation, problem, budget, progress)
    if not what_if:
        return Study(layout, answer, answer.run)
    everything = whole(layout, what_if).layout
    answer, baseline = compared(answer, lambda: _answer_to(Situation(everything), problem, budget, progress), progress)
    return Study(layout, answer, answer.run, changes_of(layout, what_if, problem, answer, baseline), everything)
