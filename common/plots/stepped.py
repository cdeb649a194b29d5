"""A plot of an amount that holds from one date until the next, as SVG."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from common.plots.drawing import BLUE, BROWN, as_svg, label_in_dollars, new_plot

Point = tuple[date, Decimal]


def stepped_plot(
    points: Sequence[Point], until: date, *, proposed: Point | None = None, places: int = 0
) -> bytes:
    """Plot dollar amounts as steps, from zero up, with an optional proposed amount."""
    from matplotlib import dates

    figure, axes = new_plot()

    def draw(line: Sequence[Point], label: str, color: str, style: str) -> None:
        days = [day for day, _ in line] + [until]
        values = [float(value) for _, value in (*line, line[-1])]
        axes.step(days, values, where=("post"), label=label, color=color, linestyle=style)  # type: ignore[arg-type]

    draw(points, "In effect", BLUE, "-")
    if proposed:
        earlier = [value for day, value in points if day <= proposed[0]]
        draw(
            [*((proposed[0], value) for value in earlier[-1:]), proposed],
            "Proposed",
            BROWN,
            "--",
        )
        figure.legend(loc="outside upper right", ncols=2, frameon=False)

    locator = dates.AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    short = (until - points[0][0]).days < 150
    axes.xaxis.set_major_formatter(dates.DateFormatter(("%b %d\n%Y") if short else "%b\n%Y"))  # type: ignore[no-untyped-call]
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, 0), max(high * 1.1, 0))
    ticks = axes.get_yticks()
    axes.set_ylim(ticks[0], ticks[-1])  # No line then runs above the highest label.
    label_in_dollars(axes, places)
    return as_svg(figure)
