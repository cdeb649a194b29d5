"""A plot of an amount that holds from one date until the next, as SVG."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from io import BytesIO

Point = tuple[date, Decimal]


def stepped_plot(
    points: Sequence[Point], until: date, *, proposed: Point | None = None, places: int = 0
) -> bytes:
    """Dollars from zero up. Floats place the ink; no figure is read back from them."""
    # Imported here because it takes half a second, and few requests plot.
    from matplotlib import dates
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3), layout="constrained")
    axes = figure.subplots()

    def draw(line: Sequence[Point], label: str, color: str, style: str) -> None:
        days = [day for day, _ in line] + [until]
        values = [float(value) for _, value in (*line, line[-1])]
        axes.step(days, values, where="post", label=label, color=color, linestyle=style)  # type: ignore[arg-type]

    draw(points, "In effect", "#14508c", "-")
    if proposed:
        earlier = [value for day, value in points if day <= proposed[0]]
        draw(
            [*((proposed[0], value) for value in earlier[-1:]), proposed],
            "Proposed",
            "#9a4a0b",
            "--",
        )
        figure.legend(loc="outside upper right", ncols=2, frameon=False)

    locator = dates.AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    short = (until - points[0][0]).days < 150
    axes.xaxis.set_major_formatter(dates.DateFormatter("%b %d\n%Y" if short else "%b\n%Y"))  # type: ignore[no-untyped-call]
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, 0), max(high * 1.1, 0))
    axes.yaxis.set_major_formatter(
        lambda y, _: f"(${-y:,.{places}f})" if y < 0 else f"${y:,.{places}f}"
    )
    axes.grid(axis="y", color="#dfe1e2")
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.tick_params(length=0)

    svg = BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()
