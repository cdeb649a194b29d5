"""Each class's revenue decoupling (RDM) adjustment, with the non-firm line inside it."""

from ratemaking.methods.inputs import Figure, Name, Rows
from ratemaking.methods.measures import PER_THERM
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working


def _calculate(work: Working) -> None:
    lines = []
    for row in work.rows("classes"):
        whole = row.step(
            "total", "RDM adjustment", row["decoupling_rate"] + work["non_firm_rate"], PER_THERM, 6
        )
        work.report(whole, "rates", row.text("class"))
        lines.append((row.text("class"), [row["decoupling_rate"], work["non_firm_rate"], whole]))
    headings = ["Class", "Revenue decoupling", "Non-firm revenue adjustment", "RDM adjustment"]
    work.exhibit("RDM adjustment per therm", headings, lines)


METHOD = Method(
    "decoupling_adjustment",
    "RDM adjustment",
    "A firm class is billed one adjustment: its own revenue decoupling rate and the non-firm "
    "revenue adjustment together.",
    (
        Figure("non_firm_rate", "Non-firm revenue adjustment", PER_THERM),
        Rows(
            "classes",
            "Decoupling rates by class",
            (
                Name("class", "Class", aliases=("Service class", "Service classification", "SC")),
                Figure(
                    "decoupling_rate", "Decoupling rate", PER_THERM, aliases=("RDM rate", "Rate")
                ),
            ),
            standing=True,
        ),
    ),
    _calculate,
)
