"""A value over time, as SVG."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from io import BytesIO


def dated_plot(
    points: Sequence[tuple[date, Decimal]], label: str, *, steps_until: date | None = None
) -> bytes:
    """With `steps_until`, each value holds until the next, and the last until that day."""
    # Imported here because it takes half a second, and few requests plot.
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3), layout="constrained")
    axes = figure.subplots()
    # Floats place the ink; no figure is read back from them.
    days = [date2num(day) for day, _ in points]  # type: ignore[no-untyped-call]
    values = [float(value) for _, value in points]
    if steps_until and points:
        end = max(date2num(steps_until), days[-1] + 7)  # type: ignore[no-untyped-call]
        axes.step([*days, end], [*values, values[-1]], where="post", color="#14508c")
    axes.plot(days, values, "o" if steps_until else "o-", color="#14508c", markersize=4)

    locator = AutoDateLocator(minticks=3, maxticks=9)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    axes.ticklabel_format(axis="y", useOffset=False, style="plain")
    axes.set_ylabel(label)
    axes.grid(axis="y", color="#dfe1e2")
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.tick_params(length=0)

    svg = BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()
