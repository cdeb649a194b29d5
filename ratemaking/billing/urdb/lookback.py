"""A record's demand ratchet, under its older name or its newer ones."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from ratemaking.billing.charges import Basis, Charge
from ratemaking.billing.ratchets import MOST_MONTHS, USUAL_MONTHS, Ratchet
from ratemaking.billing.urdb.fields import Fields, has_figures


def takes_ratchet(charge: Charge, charges: Sequence[Charge]) -> bool:
    """Tell whether a record's ratchet applies to one of its charges.

    It sets the month's demand. Only where that is not charged does it set each period's.
    """
    if charge.basis != Basis.DEMAND:
        return bool(charge.block and charge.block.by_demand)
    return not charge.hours or all(other.hours for other in charges if other.basis == Basis.DEMAND)


def with_ratchet(fields: Fields, charges: list[Charge]) -> list[Charge]:
    """Give the record's ratchet, if it has one, to the charges that take it."""
    names = "demandratchetpercentage", "lookbackpercent", "lookbackmonths", "lookbackrange"
    given = [name for name in names if has_figures(fields.get(name))]
    if not any(takes_ratchet(c, charges) for c in charges) or not (ratchet := _ratchet(fields)):
        return charges
    if timed := next((c for c in charges if c.basis == Basis.DEMAND and c.hours), None):
        own = takes_ratchet(timed, charges)
        whose = "the earlier peaks of" if own else "the month's demand, and not to"
        fields.note(given[0], f"is applied to {whose} each time-of-use period")
    return [replace(c, ratchet=ratchet) if takes_ratchet(c, charges) else c for c in charges]


def _ratchet(fields: Fields) -> Ratchet | None:
    name, months = "demandratchetpercentage", fields.number("lookbackrange")
    shares = fields.monthly(name)
    if share := fields.number("lookbackpercent"):
        counted = fields.monthly("lookbackmonths") or [Decimal(1)] * 12
        newer = [share if each else Decimal(0) for each in counted]
        if shares and shares != newer:
            raise fields.refusal(name, "and lookbackpercent give different ratchets")
        name, shares = "lookbackpercent", newer
    if not shares or not any(shares):
        return None
    if all(5 <= each <= 100 for each in shares if each):
        fields.note(name, "is more than 1, and was read as a percentage")
        shares = [each / 100 for each in shares]
    if not all(0 <= each <= 1 for each in shares):
        raise fields.refusal(name, "must be from 0 to 1")
    if months % 1 or not 0 <= months <= MOST_MONTHS:
        raise fields.refusal("lookbackrange", f"must be from 0 to {MOST_MONTHS} whole months")
    if len(set(shares)) > 1:
        fields.note(name, "applies according to the month in which the earlier peak was set")
    percents = tuple((each * 100).normalize() + 0 for each in shares)
    return Ratchet(percents, int(months) or USUAL_MONTHS)
