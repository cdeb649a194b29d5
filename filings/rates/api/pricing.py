"""The API's operations for pricing a bill, and for a letter's effect on bills."""

from collections.abc import Callable, Mapping
from datetime import date
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.conf import settings
from django.http import Http404

from accounts.api.resources import FILER
from accounts.api.shapes import UTILITY
from accounts.models import User, Utility
from accounts.roles import Viewer
from common.api.errors import Faults
from common.api.inputs import Input
from common.api.operations import Call, Operation
from common.api.shapes import Shape
from common.api.tables import ANSWERS
from common.web.uploads import TableField, Upload
from common.wording import listed
from filings.advice.api.shapes import LETTER
from filings.advice.models import Letter
from filings.rates.api.pricing_fields import HOLIDAYS, MORE, USE, WHO, ZONE, Given, use_in, zone_in
from filings.rates.api.pricing_shapes import BillEffectShape, PriceShape, RecordPricesShape
from filings.rates.bills.customers import Customer, rate_of
from filings.rates.bills.itemized import sheets_of
from filings.rates.bills.tariff import Inquiry, Tariff
from filings.rates.effects.classes import present_day
from filings.rates.effects.letters import attach_determinants, effect_for, standing_effect
from filings.rates.effects.shapes import Effect
from ratemaking.billing import Bill, Usage, price_months, urdb
from ratemaking.billing.reports import Data, priced, priced_records
from ratemaking.billing.tables import read_rates
from ratemaking.errors import CannotCalculate, InputNeeded

SECTION = "Bills"
MOST_RECORDS = 100

# The field that gives what the engine asks for, where its name differs.
_FIELDS = {"readings": "load", "start": "from"}


def _from_table(given: Given, utility: None) -> Data:
    rates: Upload = given["rates"]
    if urdb.is_json(rates.data):
        raise Faults(422, [("rates", "This is JSON. Send URDB records to price/urdb/.")])
    table = read_rates(rates.data, rates.name, given["answers"])
    charges = table.charges(given["class"], given["service"], given["division"])
    holidays = given["holidays"] and {date.fromisoformat(day) for day in given["holidays"]}
    use = use_in(given, zone_in(given))
    return priced(charges, use, holidays=holidays, power_factor=given["power_factor"])


def _from_records(given: Given, utility: None) -> Data:
    records = list(islice(urdb.read_records(given["records"].data), MOST_RECORDS + 1))
    if len(records) > MOST_RECORDS:
        raise Faults(422, [("records", f"Send at most {MOST_RECORDS} records at a time.")])
    use = use_in(given, zone_in(given))
    return {"results": list(priced_records(records, use, power_factor=given["power_factor"]))}


def _from_site(given: Given, utility: Utility) -> Data:
    tariff = Tariff.of(utility)
    customer = _customer(tariff, given)
    use = use_in(given, ZoneInfo(str(utility.commission.profile.days.time_zone)))
    if isinstance(use, Usage):
        return _linked(utility, tariff.price(Inquiry(customer, use)))
    charges = tariff.charges(customer, *use.span)
    bills = price_months(charges, use, power_factor=given["power_factor"])
    return {"months": [{"month": f"{b.usage.start:%Y-%m}"} | _linked(utility, b) for b in bills]}


def _linked(utility: Utility, bill: Bill) -> Data:
    rates = [rate_of(line.charge) for line in bill.lines]
    pages = (
        utility.url("revision", sheet.pk) if sheet else rate.get_absolute_url()
        for rate, sheet in zip(rates, sheets_of(bill), strict=True)
    )
    return bill.as_json() | {
        "lines": [
            line.as_json() | {"page": settings.SITE_URL + page}
            for line, page in zip(bill.lines, pages, strict=True)
        ],
        "notes": [*bill.notes, *dict.fromkeys(rate.doubt for rate in rates if rate.doubt)],
    }


def _customer(tariff: Tariff, given: Given) -> Customer:
    if not (customers := tariff.customers):
        raise Faults(422, [(None, f"{tariff.utility} has no rates on this site.")])
    name = _chosen("class", given, [each.customer_class for each in customers])
    service = _chosen("service", given, [c.service for c in customers if c.customer_class == name])
    divisions = {each.name: each.pk for each in tariff.utility.divisions.all()}
    if not given["division"] and not any(rate.division_id for rate in tariff.rates):
        return Customer(name, service)
    return Customer(name, service, divisions.get(_chosen("division", given, [*divisions] or [""])))


def _chosen(field: str, given: Given, offered: list[str]) -> str:
    """A name may be left out only where there is no choice."""
    names = {name.casefold(): name for name in offered}
    if not given[field] and len(names) == 1:
        return offered[0]
    if given[field].casefold() in names:
        return names[given[field].casefold()]
    choices = listed(f"“{name}”" for name in names.values() if name)
    raise Faults(422, [(field, f"Send one of: {choices}." if choices else "Omit this field.")])


def _pricing(
    method: str,
    route: str,
    summary: str,
    price: Callable[[Given, Any], Data],
    fields: Mapping[str, forms.Field],
    shape: type[Shape] = PriceShape,
    note: str = "",
) -> Operation:
    takes = Input(extra=fields)

    def respond(call: Call) -> Data:
        utility = UTILITY.find(call) if call.address else None
        given = call.query if method == "GET" else takes.read_body(call.request, None, call.user)
        try:
            return price(given, utility)
        except InputNeeded as error:
            field = _FIELDS.get(error.name, error.name)
            raise Faults(422, [(field, str(error))]) from None
        except CannotCalculate as error:
            raise Faults(422, [(None, str(error))]) from None

    query, body = (takes, None) if method == "GET" else (Input(), takes)
    options: dict[str, Any] = {"query": query, "body": body, "note": note, "throttle": "act"}
    return Operation(method, route, SECTION, summary, respond, shape, calculates=True, **options)


def _effect(letter: Letter, viewer: Viewer) -> Effect:
    if not (effect := effect_for(letter, viewer)) and standing_effect(letter):
        raise Http404
    return effect or Effect(present_day(letter))


def _attach(letter: Letter, file: Upload, answers: dict[str, str] | None, by: User) -> None:
    attach_determinants(letter, file, answers=answers, by=by)


operations = [
    _pricing(
        "GET",
        f"{UTILITY.route}price/",
        "Price a bill under a utility's tariff",
        _from_site,
        WHO | USE,
    ),
    _pricing(
        "POST",
        f"{UTILITY.route}price/",
        "Price hourly use under a utility's tariff",
        _from_site,
        WHO | USE | MORE | ANSWERS,
    ),
    _pricing(
        "POST",
        "price/",
        "Price a bill from a table of rates",
        _from_table,
        {"rates": TableField(label="A table of rates")}
        | WHO
        | USE
        | MORE
        | ZONE
        | HOLIDAYS
        | ANSWERS,
        note="The response is the same as the output of `manage.py price --json`.",
    ),
    _pricing(
        "POST",
        "price/urdb/",
        "Price bills from URDB records",
        _from_records,
        {
            "records": TableField(
                label=f"Up to {MOST_RECORDS} records", help_text="JSON or JSON Lines."
            )
        }
        | USE
        | MORE
        | ZONE
        | ANSWERS,
        RecordPricesShape,
        "Each result is a line that `manage.py price --json` prints.",
    ),
    LETTER.view(
        "bill-effect/", "Read a letter's effect on bills", BillEffectShape, _effect, section=SECTION
    ),
    LETTER.act(
        "determinants/",
        "Attach billing determinants to a draft letter",
        FILER,
        _attach,
        Input(extra={"file": TableField()} | ANSWERS),
        section=SECTION,
    ),
]
