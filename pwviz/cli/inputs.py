"""From the command line's arguments to a project and a problem."""

from argparse import Namespace
from dataclasses import replace

from pwviz.cli.terminal import complain
from pwviz.errors import InputError
from pwviz.formats.project import Project
from pwviz.formats.reading import ReadOptions, Source, read_source
from pwviz.formats.tables.plan import Hints
from pwviz.formats.td import read_td
from pwviz.graph.model import WeightNames
from pwviz.problems.catalog import problem_named
from pwviz.problems.problem import Problem
from pwviz.projects import saved_problem


def project_of(arguments: Namespace) -> Project:
    options = ReadOptions(
        arguments.format,
        WeightNames(arguments.vertex_weight, arguments.edge_weight),
        Hints(None, arguments.header, arguments.columns, arguments.decimal, arguments.sheet),
        Source.at(arguments.vertices) if arguments.vertices else None,
    )
    project = read_source(Source.at(arguments.file), options)
    for warning in project.graph.warnings:
        complain(f"{arguments.file}: {warning}", "warning")
    if getattr(arguments, "decomposition", None):
        return replace(project, ordering=read_td(arguments.decomposition, project.graph))
    return project


def problem_of(arguments: Namespace, project: Project | None) -> Problem | None:
    """`-p` changes a project's own settings, unless another problem is named."""
    given = dict(arguments.parameters)
    if project and project.problem and arguments.problem in (None, project.problem):
        return saved_problem(replace(project, parameters={**project.parameters, **given}))
    if given and not arguments.problem:
        raise InputError("-p sets a parameter of a problem, so it needs --problem")
    return problem_named(arguments.problem)(given) if arguments.problem else None


def posed(arguments: Namespace) -> tuple[Project, Problem]:
    project = project_of(arguments)
    if (problem := problem_of(arguments, project)) is None:
        raise InputError("say which problem to solve with --problem NAME; `pwviz problems` lists them")
    return project, problem
