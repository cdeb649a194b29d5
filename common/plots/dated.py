"""A value over time, as SVG."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from common.plots.drawing import BLUE, as_svg, new_plot


def dated_plot(
    points: Sequence[tuple[date, Decimal]], label: str, *, steps_until: date | None = None
) -> bytes:
    """Plot values by date. With `steps_until`, draw them as steps that end on that date."""
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num

    figure, axes = new_plot()
    days = [date2num(day) for day, _ in points]  # type: ignore[no-untyped-call]
    values = [float(value) for _, value in points]
    if steps_until and points:
        end = max(date2num(steps_until), days[-1] + 7)  # type: ignore[no-untyped-call]
        axes.step([*days, end], [*values, values[-1]], where="post", color=BLUE)
    axes.plot(days, values, "o" if steps_until else "o-", color=BLUE, markersize=4)

    locator = AutoDateLocator(minticks=3, maxticks=9)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    axes.ticklabel_format(axis="y", useOffset=False, style="plain")
    axes.set_ylabel(label)
    return as_svg(figure)
