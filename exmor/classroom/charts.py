"""A ranking in pictures. Entries go by their ranks, so that a picture can be shown to anyone."""

from collections.abc import Mapping, Sequence
from math import ceil, sqrt
from pathlib import Path

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exmor.analysis.plot import draw_shapes, draw_world, write_figure
from exmor.classroom.marking import Mark
from exmor.classroom.ranking import Entry, Ranking
from exmor.classroom.students import Submission
from exmor.course.trials import Exam
from exmor.text.diagnostics import shortened

HUES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b08000")
MOST_PANELS = 20

_GREY = "#9aa1aa"
_MOST_LABELS = 40


def draw_front(figure: Figure, ranking: Ranking) -> None:
    axes = figure.add_subplot(xlabel="size", ylabel="mean time (s)")
    timed = ranking.timed
    others = timed[len(ranking.contenders) :]
    solved = f"solved {len(timed[0].times) if timed else 0} of {len(ranking.exam.trials)}"
    if front := sorted(_points(ranking.front)):
        axes.plot(*zip(*front, strict=True), color=HUES[1], drawstyle="steps-post", zorder=1)
    for entries, label, style in (
        (ranking.contenders, solved, {"color": HUES[0]}),
        (ranking.front, "Pareto front", {"color": HUES[1], "marker": "D", "s": 60}),
        (others, "solved fewer", {"facecolors": "none", "edgecolors": _GREY}),
    ):
        if entries:
            axes.scatter(*zip(*_points(entries), strict=True), label=label, **style)
    if ranking.least_time is not None:
        axes.axhline(ranking.least_time, color=_GREY, linestyle="--", label="lower bound")
    times = [time for _, time in _points(timed)] + [ranking.least_time or 0]
    gap, labelled = (max(times) - min(times)) / 30, list[tuple[int, float]]()
    for entry, (rules, time) in zip(timed[:_MOST_LABELS], _points(timed), strict=False):
        if not any(r == rules and abs(t - time) <= gap for r, t in labelled):
            labelled.append((rules, time))
            axes.annotate(str(entry.rank), (rules, time), (7, 2), textcoords="offset points")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.margins(0.1)
    axes.grid(alpha=0.3)
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside lower center", ncols=4, frameon=False)


def draw_paths(figure: Figure, ranking: Ranking, *, by_name: bool = False) -> None:
    """A panel for each of the first trials. The best are in colour, and a failure is dotted."""
    trials = ranking.exam.trials[:MOST_PANELS]
    entries = [entry for entry in ranking.entries if entry.mark.results]
    colours = [*HUES, *[_GREY] * len(entries)][: len(entries)]
    rows = max(1, round(sqrt(len(trials) * figure.get_figheight() / figure.get_figwidth())))
    for index, trial in enumerate(trials):
        axes = figure.add_subplot(rows, ceil(len(trials) / rows), index + 1)
        axes.set(xticks=[], yticks=[])
        title = f"{trial.number}: {shortened(trial.world.name, 24)}"
        axes.set_title(title, fontsize="small", pad=2, parse_math=False)
        world, results = trial.world, [entry.mark.results[index] for entry in entries]
        draw_world(axes, world)
        if scene := ranking.exam.context.platform.scene(trial.number, trial.seed):
            draw_shapes(axes, scene.draw())
        lines = LineCollection(
            [result.points() for result in reversed(results)],
            colors=colours[::-1],
            linestyles=["-" if result.is_solved else ":" for result in reversed(results)] or "-",
            linewidths=1.1,
        )
        axes.add_collection(lines, autolim=False)
        axes.plot(*world.start[:2], ".", color="black")
        if world.goal:
            axes.plot(*world.goal[:2], "*", color="black", markersize=9)
        # One that has run away must not shrink the others to a dot.
        solved = [point for result in results if result.is_solved for point in result.points()]
        left, bottom, right, top = world.bounds(*solved, (world.goal or world.start)[:2])
        half = 0.55 * max(right - left, top - bottom, 200)
        x, y = (left + right) / 2, (bottom + top) / 2
        axes.set(xlim=(x - half, x + half), ylim=(y - half, y + half), aspect="equal")
    for entry, colour in zip(entries, HUES, strict=False):
        label = entry.name.replace("$", r"\$") if by_name else f"rank {entry.rank}"
        axes.plot([], [], color=colour, label=label)
    if entries:
        figure.legend(loc="outside lower center", ncols=len(HUES), frameon=False)


def save_lab_plot(path: Path, exam: Exam, marks: Mapping[str, Mark]) -> None:
    entries = [Entry(Submission(name, "", ""), mark) for name, mark in marks.items()]
    figure = Figure(figsize=(12, 9), layout="constrained")
    draw_paths(figure, Ranking(exam, entries), by_name=True)
    write_figure(figure, path)


def _points(entries: Sequence[Entry]) -> list[tuple[int, float]]:
    return [(entry.mark.size or 0, entry.mean_time or 0.0) for entry in entries]
