"""A surcharge that recovers an amount from each class, such as waived late payment charges."""

from ratemaking.methods.inputs import Figure, Name, Range, Rows
from ratemaking.methods.measures import DOLLARS, PER_THERM, THERMS
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working


def _calculate(work: Working) -> None:
    lines = []
    for row in work.rows("classes"):
        rate = row.step("rate", "Surcharge", row["amount"] / row["forecast_volume"], PER_THERM, 6)
        work.report(rate, "rates", row.text("class"))
        lines.append((row.text("class"), [row["amount"], row["forecast_volume"], rate]))
    work.exhibit(
        "Surcharge by class", ["Class", "Amount", "Forecast therms", "Surcharge per therm"], lines
    )


METHOD = Method(
    "class_surcharge",
    "Surcharge by class",
    "Each class's amount is divided by its forecast usage, to six decimals.",
    (
        Rows(
            "classes",
            "Amounts by class",
            (
                Name("class", "Class", aliases=("Service class", "Service classification", "SC")),
                Figure("amount", "Amount", DOLLARS, aliases=("Amount to recover",)),
                Figure(
                    "forecast_volume",
                    "Forecast volume",
                    THERMS,
                    Range.POSITIVE,
                    aliases=("Forecast usage", "Forecast sales", "Volume"),
                ),
            ),
        ),
    ),
    _calculate,
)
