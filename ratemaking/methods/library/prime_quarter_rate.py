"""A calendar quarter's interest rate, from the monthly prime rate."""

from dataclasses import replace

from ratemaking.errors import CannotCalculate
from ratemaking.interest import quarterly_rates
from ratemaking.methods.accounts import MONTH, interest_rate
from ratemaking.methods.inputs import Quarter, Rows
from ratemaking.methods.measures import PERCENT_A_YEAR
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working


def _calculate(work: Working) -> None:
    quarter, paper = work.day("quarter"), work.result.paper
    prime = {row.day("month"): row.given("rate") for row in work.rows("prime")}
    try:
        rate = quarterly_rates(paper, [quarter], prime, {})[quarter]
    except CannotCalculate as error:
        raise work.refusal("prime", str(error)) from None
    for step in paper.inputs_of(rate):
        work.adopt(step, PERCENT_A_YEAR)
    paper.steps[rate.key] = rate = replace(rate, note=f"{rate.note} Rounded to two decimals.")
    work.report(work.adopt(rate, PERCENT_A_YEAR), "annual_rate")


METHOD = Method(
    "prime_quarter_rate",
    "Quarterly interest rate",
    "The mean of the prime rate in the 4th, 3rd and 2nd months before the quarter, to 0.01%.",
    (
        Quarter("quarter", "Quarter"),
        Rows("prime", "Prime rates", (MONTH, interest_rate("rate", "Prime rate"))),
    ),
    _calculate,
)
