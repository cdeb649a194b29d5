"""Line plots as SVG."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from common.plots.drawing import BLUE, BROWN, GREEN, as_svg, label_in_dollars, new_plot

# The lines differ in dash and marker as well as in colour.
_STYLES: list[dict[str, str | float]] = [
    {"color": BROWN, "linestyle": "--", "marker": "s", "markersize": 7, "mfc": "white"},
    {"color": BLUE, "linestyle": "-", "marker": "o", "markersize": 4},
    {"color": GREEN, "linestyle": "", "marker": "D", "markersize": 7},
]


def monthly_plot(months: Sequence[date], lines: Mapping[str, Sequence[Decimal | None]]) -> bytes:
    """Dollars by month, None for a gap."""

    figure, axes = new_plot()
    axes.axhline(0, color="#565c65", linewidth=0.8)
    for (label, values), style in zip(lines.items(), _STYLES, strict=False):
        if any(value is not None for value in values):
            heights = [float("nan" if value is None else value) for value in values]
            axes.plot(heights, label=label, **style)  # type: ignore[arg-type]

    ticks = range(0, len(months), (len(months) + 11) // 12)
    years = [n == 0 or months[n].year != months[n - ticks.step].year for n in ticks]
    labels = [
        f"{months[n]:%b}\n{months[n].year if y else ''}" for n, y in zip(ticks, years, strict=True)
    ]
    axes.set_xticks(ticks, labels)
    label_in_dollars(axes)
    figure.legend(loc="outside upper right", ncols=len(lines), frameon=False)
    return as_svg(figure)
