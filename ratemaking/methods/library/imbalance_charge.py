"""The charge or credit for a transportation customer's imbalance beyond the tolerance band."""

from ratemaking.methods.inputs import Figure, Range
from ratemaking.methods.measures import DOLLARS, PER_THERM, RATIO, THERMS
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working
from ratemaking.terms import ZERO, greater, lower


def _calculate(work: Working) -> None:
    net = work["carried"] + work["deliveries"] - work["usage"]
    imbalance = work.output("imbalance", "Cumulative imbalance", net, THERMS)
    band = work.output("tolerance", "Tolerance band", work["band"] * work["usage"], THERMS)
    is_short = imbalance.value < 0
    beyond = lower(imbalance + band, ZERO) if is_short else greater(imbalance - band, ZERO)
    excess = work.output("excess", "Imbalance beyond the band", beyond, THERMS)
    key = "standby_rate" if is_short else "buy_back_rate"
    if excess.value and key not in work:
        name = "standby charge" if is_short else "buy-back rate"
        raise work.refusal(
            key, f"The imbalance is beyond the band, and there is no {name} to price it."
        )
    owed = ZERO - excess * work[key] if excess.value else excess
    note = "The customer pays a positive amount, and is credited a negative one."
    work.output("charge", "Imbalance charge", owed, DOLLARS, 2, note=note)


METHOD = Method(
    "imbalance_charge",
    "Imbalance charge",
    "The imbalance is cumulative deliveries less usage. Beyond a band around usage, a shortfall "
    "pays the standby charge and a surplus is bought back.",
    (
        Figure("deliveries", "Deliveries in the month", THERMS, Range.NOT_NEGATIVE),
        Figure("usage", "Usage in the month", THERMS, Range.NOT_NEGATIVE),
        Figure(
            "carried", "Imbalance carried in", THERMS, default="0", help="Negative for a shortfall."
        ),
        Figure("band", "Band, as a share of usage", RATIO, Range.SHARE, default="0.10"),
        Figure("standby_rate", "Standby charge", PER_THERM, required=False),
        Figure("buy_back_rate", "Buy-back rate", PER_THERM, required=False),
    ),
    _calculate,
)
