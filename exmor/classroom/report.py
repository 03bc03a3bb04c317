"""A ranking as one HTML file that needs no other, and runs no script."""

import io
from base64 import b64encode
from collections.abc import Callable
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from matplotlib.figure import Figure

from exmor.classroom import charts, feedback
from exmor.classroom.ranking import CONFIDENCE, Ranking
from exmor.course import wording


def ranking_as_html(ranking: Ranking) -> str:
    ranking = ranking.without_folders()
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = files("exmor.data").joinpath("report.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        ranking=ranking,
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
