"""Line plots as SVG."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from io import BytesIO

from django.http import HttpResponse

# The lines differ in dash and marker as well as in colour.
_STYLES: list[dict[str, str | float]] = [
    {"color": "#9a4a0b", "linestyle": "--", "marker": "s", "markersize": 7, "mfc": "white"},
    {"color": "#14508c", "linestyle": "-", "marker": "o", "markersize": 4},
    {"color": "#1b6240", "linestyle": "", "marker": "D", "markersize": 7},
]


def monthly_plot(months: Sequence[date], lines: Mapping[str, Sequence[Decimal | None]]) -> bytes:
    """Dollars by month, None for a gap. Floats place the ink; no figure is read back from them."""
    # Imported here because it takes half a second, and few requests plot.
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3), layout="constrained")
    axes = figure.subplots()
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
    axes.yaxis.set_major_formatter(lambda y, _: f"(${-y:,.0f})" if y < 0 else f"${y:,.0f}")
    axes.grid(axis="y", color="#dfe1e2")
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.tick_params(length=0)
    figure.legend(loc="outside upper right", ncols=len(lines), frameon=False)

    svg = BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()


def plot_response(svg: bytes) -> HttpResponse:
    response = HttpResponse(svg, content_type="image/svg+xml")
    # The drawing styles itself inline, and holds no text of any user's.
    response["Content-Security-Policy"] = "default-src 'none'; style-src 'unsafe-inline'"
    return response
