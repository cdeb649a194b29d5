"""The parts that every plot shares. Floats only position the marks and are never read back."""

from collections.abc import Sequence
from datetime import date
from io import BytesIO
from typing import TYPE_CHECKING

from django.http import HttpResponse

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BLUE, BROWN, GREEN = "#14508c", "#9a4a0b", "#1b6240"


def new_plot(width: float = 7) -> tuple["Figure", "Axes"]:
    # Imported here because it takes half a second, and few requests plot.
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width, 3), layout="constrained")
    axes = figure.subplots()
    axes.grid(axis="y", color="#dfe1e2")
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.tick_params(length=0)
    return figure, axes


def label_in_dollars(axes: "Axes", places: int = 0) -> None:
    axes.yaxis.set_major_formatter(
        lambda y, _: f"(${-y:,.{places}f})" if y < 0 else f"${y:,.{places}f}"
    )


def label_months(axes: "Axes", months: Sequence[date]) -> None:
    """Name up to twelve of the months, which stand at 0, 1, 2 and so on."""
    step = next((n for n in (1, 2, 3, 6, 12) if len(months) <= 12 * n), 24)
    ticks = range(0, len(months), step)
    years = [n == 0 or months[n].year != months[n - ticks.step].year for n in ticks]
    labels = [
        f"{months[n]:%b}\n{months[n].year if y else ''}" for n, y in zip(ticks, years, strict=True)
    ]
    axes.set_xticks(ticks, labels)


def as_svg(figure: "Figure") -> bytes:
    svg = BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()


def plot_response(svg: bytes) -> HttpResponse:
    response = HttpResponse(svg, content_type="image/svg+xml")
    # The drawing styles itself inline, and holds no text of any user's.
    response["Content-Security-Policy"] = "default-src 'none'; style-src 'unsafe-inline'"
    return response
