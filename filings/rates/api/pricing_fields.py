"""The API's request fields for pricing a bill, and the usage that they describe."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from django import forms

from common.api.errors import Faults
from common.api.fields import Structured
from common.api.shapes import DECIMAL
from common.web.forms import DayField, LineField
from common.web.uploads import TableField, Upload
from ratemaking.billing import Readings, Usage
from ratemaking.billing.metering import read_readings
from ratemaking.units import UNITS

Given = Mapping[str, Any]


def _figure(label: str) -> forms.Field:
    return forms.DecimalField(label=label, required=False)


def _list(item: dict[str, Any], most: int, label: str) -> forms.Field:
    return Structured(
        {"type": "array", "items": item, "maxItems": most}, label=label, required=False
    )


# As the flags of `manage.py price`. Two of the names are Python's own, so no form can declare them.
WHO = {
    "class": LineField(label="The customer's class, where there are several", required=False),
    "service": LineField(label="The customer's service, if there are several", required=False),
    "division": LineField(label="The customer's division, if there are several", required=False),
}
USE = {
    "usage": _figure("The quantity used between the two dates"),
    "from": DayField(label="The date of the first reading", required=False),
    "to": DayField(label="The date of the second reading, which is not billed", required=False),
    "unit": forms.ChoiceField(
        label="The unit of the usage, if not the tariff's",
        choices=[(name, name) for name in UNITS],
        required=False,
    ),
    "heat_factor": _figure("Therms in a CCF, or GJ in 1,000 m³"),
    "whole_units": forms.BooleanField(label="Round the converted usage", required=False),
    "demand": _figure("The period's highest demand"),
}
MORE = {
    "load": TableField(
        label="Hourly usage, in place of `usage`",
        help_text="A table or Green Button XML. Without dates, each month is priced.",
        required=False,
    ),
    "earlier_peaks": _list(DECIMAL | {"maxLength": 40}, 36, "Earlier peaks, the latest first"),
    "power_factor": _figure("The factor that converts a load's kW to kVA"),
}
ZONE = {"time_zone": LineField(label="Such as America/Chicago, for a load in UTC", required=False)}
HOLIDAYS = {
    "holidays": _list(
        {"type": "string", "format": "date"}, 100, "Holidays, if the tariff lists none"
    ),
}


def use_in(given: Given, zone: ZoneInfo | None = None) -> Usage | Readings:
    """Give one period's usage, or hourly use whose every month is to be priced."""
    load: Upload | None = given.get("load")
    if (given["usage"] is None) == (load is None):
        raise Faults(422, [("usage", "Send either `usage` with `from` and `to`, or `load`.")])
    readings = None
    if load:
        if given["unit"]:
            raise Faults(422, [("unit", "This is for `usage`. A load's heading gives its unit.")])
        readings = read_readings(load.data, load.name, zone=zone, answers=given["answers"])
        of_one_bill = ("from", "to", "demand", "earlier_peaks", "heat_factor", "whole_units")
        if not any(given[name] for name in of_one_bill):
            readings.check_covers(*readings.span)
            return readings
    if missing := [name for name in ("from", "to") if not given[name]]:
        raise Faults(422, [(name, "Send the dates of both meter readings.") for name in missing])
    return Usage(
        given["from"],
        given["to"],
        given["usage"],
        given["unit"],
        given["demand"],
        tuple(map(Decimal, given.get("earlier_peaks") or ())),
        readings,
        given["heat_factor"],
        given["whole_units"],
        given.get("power_factor"),
    )


def zone_in(given: Given) -> ZoneInfo | None:
    if (name := given["time_zone"]) and name not in available_timezones():
        raise Faults(422, [("time_zone", "Send a time zone, such as America/Chicago.")])
    return ZoneInfo(name) if name else None
