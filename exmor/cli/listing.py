"""`exmor list`: shows what is built in."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path

import click

from exmor.cli import options, output
from exmor.course.exercisefile import read_exercise
from exmor.data import EXAMPLES, EXERCISES, ROBOTS, WORLDS, BuiltInFiles, headline
from exmor.plugins.lab import load_lab
from exmor.plugins.loading import PluginKind, installed
from exmor.robot.profile import read_profile
from exmor.text.diagnostics import ExmorError
from exmor.values import DEFAULTS, GROUPS, quantity


class Category(StrEnum):
    """A group of built-in things that can be listed."""

    EXAMPLES = "examples"
    WORLDS = "worlds"
    ROBOTS = "robots"
    EXERCISES = "exercises"
    LABS = "labs"
    VALUES = "values"


@click.command("list")
@click.argument("kind", type=click.Choice(Category, case_sensitive=False), required=False)
@options.as_json
def list_built_in(kind: Category | None, as_json: bool) -> None:
    """Show what is built in. These names can stand wherever a file is asked for."""
    listed = {str(each): _entries(each) for each in ([kind] if kind else Category)}
    if as_json:
        rows = {
            title: [{"name": name, "description": text} for name, text in entries.items()]
            for title, entries in listed.items()
        }
        output.print_json(rows)
        return
    for title, entries in listed.items():
        print(title.capitalize())
        output.print_columns(entries.items())
        print()


def _describe_lab(name: str) -> str:
    try:
        lab = load_lab(name)
    except ExmorError as fault:
        return fault.summary
    return f"{lab.title}: {', '.join(lab.controllers())}"


def _entries(kind: Category) -> dict[str, str]:
    from exmor.sim.worldfile import read_world

    if kind is Category.LABS:
        return {name: _describe_lab(name) for name in sorted(installed(PluginKind.LAB))}
    if kind is Category.VALUES:
        return {
            f"{group.name}.{name}": quantity(DEFAULTS[group.key(name)], group.unit)
            for group in GROUPS.values()
            for name in group.names
        }
    kinds: dict[Category, tuple[BuiltInFiles, Callable[[Path], str]]] = {
        Category.EXAMPLES: (EXAMPLES, headline),
        Category.WORLDS: (WORLDS, lambda path: read_world(path).description),
        Category.ROBOTS: (ROBOTS, lambda path: read_profile(path).description),
        Category.EXERCISES: (EXERCISES, lambda path: read_exercise(path).name),
    }
    built_in, describe = kinds[kind]
    return {name: describe(path) for name, path in built_in.paths().items()}
