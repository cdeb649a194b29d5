"""The forecast cost of a year's gas, from a futures strip and gas in storage."""

from ratemaking.methods.accounts import MONTH
from ratemaking.methods.inputs import Day, Figure, Range, Rows
from ratemaking.methods.measures import DOLLARS, GIGAJOULES, PER_GIGAJOULE
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working
from ratemaking.terms import total


def _calculate(work: Working) -> None:
    strip = work.rows("strip")
    if len(strip) != 12:
        work.note(f"The price strip usually has 12 months. This one has {len(strip)}.")
    costs = [
        month.step("cost", "Cost", month["price"] * month["volume"], DOLLARS) for month in strip
    ]
    work.exhibit(
        "Futures price strip",
        ["Month", "Price per GJ", "Volume in GJ", "Cost"],
        [(month.name, [month["price"], month["volume"], month["cost"]]) for month in strip],
    )
    volume = work.step(
        "volume", "Forecast purchases", total(month["volume"] for month in strip), GIGAJOULES
    )
    if not volume.value:
        raise work.refusal("strip", "The forecast volume is zero in every month of the strip.")
    cost = work.step("cost", "Cost of forecast purchases", total(costs), DOLLARS)
    delivered = work.step(
        "delivered",
        "Weighted price, delivered",
        cost / volume + work["delivery_cost"],
        PER_GIGAJOULE,
    )
    stored = work["storage_volume"]
    blend = (delivered * volume + work["storage_cost"] * stored) / (volume + stored)
    work.output("weighted_cost", "Weighted cost of gas", blend, PER_GIGAJOULE, 3)


METHOD = Method(
    "weighted_gas_cost",
    "Weighted cost of gas",
    "Twelve months of futures prices are weighted by forecast volume, delivery is added, and the "
    "result is blended by volume with the cost of storage gas, to three decimals.",
    (
        Day("strip_date", "Date of the price strip", required=False),
        Rows(
            "strip",
            "Price strip",
            (
                MONTH,
                Figure(
                    "price", "Price", PER_GIGAJOULE, aliases=("Futures price", "AECO", "AECO price")
                ),
                Figure(
                    "volume",
                    "Volume",
                    GIGAJOULES,
                    Range.NOT_NEGATIVE,
                    aliases=("Forecast volume", "Purchases"),
                ),
            ),
            consecutive=True,
        ),
        Figure("delivery_cost", "Cost of delivery from the hub", PER_GIGAJOULE, standing=True),
        Figure("storage_volume", "Gas to be drawn from storage", GIGAJOULES, Range.NOT_NEGATIVE),
        Figure("storage_cost", "Cost of storage gas", PER_GIGAJOULE),
    ),
    _calculate,
    outputs=(Figure("weighted_cost", "Weighted cost of gas", PER_GIGAJOULE),),
)
