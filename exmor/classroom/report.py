"""A ranking as one HTML file that needs no other, and runs no script."""

import io
from base64 import b64encode
from collections.abc import Callable
from dataclasses import replace
from importlib.resources import files
from pathlib import PurePath

from jinja2 import Environment, StrictUndefined
from matplotlib.figure import Figure

from exmor.classroom import charts, feedback
from exmor.classroom.ranking import CONFIDENCE, Ranking
from exmor.classroom.results import Results, common_folder, what_was_found
from exmor.course import wording
from exmor.course.rubric import describe_rubric


def results_as_html(results: Results) -> str:
    ranking, book = results.ranking, results.book
    files_found = [each.file for student in book.collection.students for each in student.files]
    folder = common_folder([*files_found, *(each.file for each in book.collection.other_files)])
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = files("exmor.data").joinpath("report.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        results=results,
        book=book,
        rubric=describe_rubric(book.rubric),
        ranking=ranking,
        found=what_was_found(book.collection) if book.collection.students else "",
        # The report is passed on, and must not show where the teacher keeps things.
        short=lambda file: (
            file.removeprefix(folder) if file.startswith(folder) else PurePath(file).name
        ),
        rendered=lambda found: replace(found, file=PurePath(found.file).name).render(),
        exercise=ranking.exam.exercise,
        trials=ranking.exam.trials,
        feedback=feedback,
        wording=wording,
        confidence=f"{CONFIDENCE:.0%}",
        most_panels=charts.MOST_PANELS,
        front=_picture(charts.draw_front, ranking, 5),
        paths=_picture(charts.draw_paths, ranking, 8 if len(ranking.exam.trials) > 2 else 5),
    )


def _picture(draw: Callable[[Figure, Ranking], None], ranking: Ranking, height: float) -> str:
    """A chart that is `height` inches high, as a PNG in base64."""
    figure, png = Figure(figsize=(9.5, height), layout="constrained"), io.BytesIO()
    draw(figure, ranking)
    figure.savefig(png, format="png", dpi=130)
    return b64encode(png.getvalue()).decode()
