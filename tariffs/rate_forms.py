"""Fields for typing a rate's block, season, hours and other terms, on a page or through the API."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django import forms

from accounts.models import Utility
from common.refusals import Refused
from common.web.forms import DayField, LineField
from ratemaking.billing import Ratchet
from ratemaking.billing.charges import A_DAY, DAY, HORSEPOWER, KVA, KW, YEAR
from ratemaking.billing.succession import coincide
from ratemaking.billing.tables.ladders import Ladders
from ratemaking.billing.tables.rungs import rung_in
from ratemaking.billing.tables.times import OTHER_HOURS, hours_in, other_hours, season_in
from ratemaking.errors import BadNotation
from tariffs.models import Rate, VolumeUnit
from tariffs.pricing import NewRate

UNITS = [
    *VolumeUnit.choices,
    *((unit, unit) for unit in ("MWh", "gallon", KW, KVA, HORSEPOWER)),
    *((unit + A_DAY, f"{unit} of demand a day") for unit in (KW, "therm", "Dth", "Mcf", "GJ")),
    (DAY, "day (for a minimum bill)"),
    (YEAR, "year (for a fixed charge or a minimum bill)"),
]


class NotationField(LineField):
    """A field for a term in a tariff's own words. Its value is the result of `read`, or None."""

    def __init__(self, read: Callable[[str], Any], **options: Any) -> None:
        super().__init__(max_length=1_000, required=False, **options)
        self.read = read

    def clean(self, value: Any) -> Any:
        try:
            return self.read(text) if (text := super().clean(value)) else None
        except BadNotation as fault:
            raise forms.ValidationError(str(fault)) from None


def _hours(text: str) -> object:
    return OTHER_HOURS if OTHER_HOURS.fullmatch(text.casefold()) else hours_in(text)


def _names(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(";"))))


class TermsForm(forms.Form):
    block = NotationField(
        rung_in,
        label="Block",
        help_text="Such as first 3, next 47, over 50, first 10.9 per day or first 200 per kW. "
        "On a monthly charge, it is the usage that the charge covers.",
    )
    season = NotationField(season_in, label="Season", help_text="Such as Nov-Mar or Oct 15-Apr 14.")
    hours = NotationField(
        _hours,
        label="Time-of-use hours",
        help_text="Such as “weekdays 4-9 pm except holidays; holidays are January 1, last Monday "
        "in May”, or “all other hours”.",
    )
    ratchet = NotationField(
        Ratchet.parse, label="Demand ratchet", help_text="Such as 80%, or 80% of 6 months."
    )
    charged_on = NotationField(
        _names,
        label="Charges that a percentage or a minimum applies to",
        help_text="Separate their names with semicolons. If you name none, it applies to all.",
    )
    last_day = DayField(label="Last day", required=False)
    is_confirmed = forms.BooleanField(
        label="The rate applies to all usage at all times, although its name mentions a block, a "
        "season or a period",
        required=False,
    )


def with_terms(
    rate: NewRate, typed: Mapping[str, Any], utility: Utility, beside: Sequence[Rate]
) -> Rate:
    """Give the unsaved row of a rate with the terms that were `typed` in a `TermsForm`.

    `next 47` and `all other hours` are worked out from the rates `beside` it on its sheet.
    """
    terms = {name: term for name, term in typed.items() if name not in ("block", "hours")}
    if "charged_on" in terms:
        terms["charged_on"] = terms["charged_on"] or ()
    rate = replace(rate, **terms)
    # A ratchet may depend on the block, which is not known yet.
    row = replace(rate, block=None, hours=None, ratchet=None).row(utility)
    others = [each for each in beside if each.payer.includes(row.payer)]
    try:
        if (hours := typed.get("hours", rate.hours)) is OTHER_HOURS:
            kin = [each.charge for each in others if each.family == row.family]
            hours = other_hours(
                [
                    c.hours
                    for c in kin
                    if c.hours and coincide(c, replace(row.charge, hours=c.hours))
                ]
            )
        charge = replace(row.charge, hours=hours)
        charges = [each.charge for each in others]
        ladders = Ladders.beside(charges)
        block = ladders.place(charge, typed["block"]).block if "block" in typed else rate.block
    except BadNotation as fault:
        raise Refused(f"{rate.component}: {fault}") from None
    row = replace(rate, block=block, hours=hours).row(utility)
    if row.doubt and not row.flow_month:
        raise Refused(
            f"{row.doubt} Enter that term, or confirm that the rate applies to all usage at all "
            "times."
        )
    return row
