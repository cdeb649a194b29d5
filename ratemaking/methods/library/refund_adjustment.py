"""The Refund Adjustment, which passes suppliers' refunds on to customers."""

from ratemaking.methods.inputs import Figure, Range
from ratemaking.methods.measures import DOLLARS, PER_UNIT, UNITS
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working


def _calculate(work: Working) -> None:
    owed = (
        work["commodity_refund"]
        - work["commodity_surcharge"]
        + work["residual_balance"]
        + work["interest"]
    )
    commodity = work.step("commodity", "Commodity component", owed / work["total_sales"], PER_UNIT)
    net_demand = work["demand_refund"] - work["demand_surcharge"]
    demand = work.step("demand", "Demand component", net_demand / work["firm_sales"], PER_UNIT)
    work.output("firm", "Firm Refund Adjustment", commodity + demand, PER_UNIT, 5)
    work.output("non_firm", "Non-firm Refund Adjustment", commodity, PER_UNIT, 5)


METHOD = Method(
    "refund_adjustment",
    "Refund Adjustment",
    "Non-firm customers are credited (CR1 − CR2 + CR3 + i) ÷ STR. Firm customers are credited "
    "that and (DR1 − DR2) ÷ SFR. Each is rounded once, to five decimals.",
    (
        Figure("demand_refund", "Demand refunds (DR1)", DOLLARS),
        Figure("demand_surcharge", "Demand surcharges (DR2)", DOLLARS),
        Figure("firm_sales", "Firm sales for refunds (SFR)", UNITS, Range.POSITIVE),
        Figure("commodity_refund", "Commodity refunds (CR1)", DOLLARS),
        Figure("commodity_surcharge", "Commodity surcharges (CR2)", DOLLARS),
        Figure("residual_balance", "Residual of an expired adjustment (CR3)", DOLLARS),
        Figure("interest", "Interest on the refunds account (i)", DOLLARS),
        Figure("total_sales", "Total sales for refunds (STR)", UNITS, Range.POSITIVE),
    ),
    _calculate,
)
