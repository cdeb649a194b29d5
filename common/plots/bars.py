"""Dollars by month as bars, in SVG."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from common.plots.drawing import BLUE, BROWN, as_svg, label_in_dollars, label_months, new_plot

# The second series is hatched, so that color alone does not tell them apart.
_STYLES = [
    {"facecolor": BLUE},
    {"facecolor": "#f6dfc4", "edgecolor": BROWN, "hatch": "////", "linewidth": 0.8},
]


def monthly_bars(months: Sequence[date], series: Mapping[str, Sequence[Decimal]]) -> bytes:
    """Plot one series of dollars by month, or two side by side."""
    figure, axes = new_plot(width=5.2)
    axes.set_axisbelow(True)
    axes.axhline(0, color="#565c65", linewidth=0.8)
    width = 0.76 / len(series)
    for n, ((label, values), style) in enumerate(zip(series.items(), _STYLES, strict=False)):
        places = [at + (n - (len(series) - 1) / 2) * width for at in range(len(months))]
        axes.bar(places, list(map(float, values)), width, label=label, **style)  # type: ignore[arg-type]
    label_months(axes, months)
    is_small = all(abs(value) < 20 for values in series.values() for value in values)
    label_in_dollars(axes, 2 if is_small else 0)
    if all(abs(value) < 1 for values in series.values() for value in values):
        axes.set_ylim(-1, 1)  # Otherwise a cent would fill the plot.
    figure.legend(loc="outside upper right", ncols=2, frameon=False)
    return as_svg(figure)
