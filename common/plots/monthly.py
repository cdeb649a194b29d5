"""Line plots as SVG."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal

from common.months import consecutive_runs
from common.plots.drawing import (
    BLUE,
    BROWN,
    GREEN,
    as_svg,
    label_in_dollars,
    label_months,
    new_plot,
)

# The lines differ in dash and marker as well as in color.
_STYLES: list[dict[str, str | float]] = [
    {"color": BROWN, "linestyle": "--", "marker": "s", "markersize": 7, "mfc": "white"},
    {"color": BLUE, "linestyle": "-", "marker": "o", "markersize": 4},
    {"color": GREEN, "linestyle": "", "marker": "D", "markersize": 7},
    {"color": BROWN, "linestyle": "", "marker": "X", "markersize": 9},
    {"color": GREEN, "linestyle": ":", "marker": ".", "markersize": 4},
]
_SHADES = [("#f0f0f0", ""), ("#faf3d1", "//")]


def monthly_plot(
    months: Sequence[date],
    lines: Mapping[str, Sequence[Decimal | None]],
    shaded: Mapping[str, Collection[date]] | None = None,
) -> bytes:
    """Plot dollars by month, with None for a gap, and shade up to two named sets of months."""
    figure, axes = new_plot()
    axes.axhline(0, color="#565c65", linewidth=0.8)
    for (label, values), style in zip(lines.items(), _STYLES, strict=False):
        if any(value is not None for value in values):
            heights = [float("nan" if value is None else value) for value in values]
            axes.plot(heights, label=label, **style)  # type: ignore[arg-type]

    for (label, own), (color, hatch) in zip((shaded or {}).items(), _SHADES, strict=False):
        for n, run in enumerate(consecutive_runs(month for month in own if month in months)):
            left, right = months.index(run[0]) - 0.5, months.index(run[-1]) + 0.5
            look = {"facecolor": color, "edgecolor": "#ddd0a0", "hatch": hatch, "linewidth": 0}
            axes.axvspan(left, right, label=("") if n else label, zorder=0, **look)  # type: ignore[arg-type]

    label_months(axes, months)
    label_in_dollars(axes)
    figure.legend(loc="outside upper right", ncols=3, frameon=False)
    return as_svg(figure)
