"""A commission's letterhead and boilerplate: text with named fields, which can run no code."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction
from msgspec.structs import asdict

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.profile.decisions import Boilerplate
from accounts.roles import require
from common.fields import fields_in, fill, unknown_fields
from common.record.counters import locked_counter
from common.record.packing import pack
from common.refusals import EditedMeanwhile, Refused
from common.wording import listed, long_date
from orders.words import one_stop

MAY_EDIT = (Role.CLERK, Role.ADMINISTRATOR)

# What each stands for.
FIELDS = {
    "commission": "The commission's name on the date of the document",
    "short": "The commission's short name",
    "staff": "The name of the commission's staff",
    "seat": "The city where the commission sits",
    "date": "The date of the document",
    "order": "The order and its number",
    "docket": "The docket number",
    "company": "The utility",
    "conference": "The date of the conference",
    "panel": "The commissioners who took part",
    "subject": "The subject of the order",
}
# A letterhead also heads agendas and minutes, which have no docket.
_LETTERHEAD_FIELDS = ("commission", "short", "staff", "seat", "date")


def current_stationery(commission: Commission) -> tuple[int, Boilerplate]:
    """Return the current version number and text. Version 0 is the profile's text."""
    latest = commission.stationery.last()
    return (latest.version, latest.text) if latest else (0, commission.profile.panel.orders.text)


def filled_stationery(
    commission: Commission,
    day: date,
    values: Mapping[str, str] | None = None,
    text: Boilerplate | None = None,
) -> dict[str, str]:
    """Return each part of the boilerplate with its fields filled in as of `day`."""
    profile = commission.profile
    known = {**profile.words_on(day), "seat": profile.seat, "date": long_date(day)}
    parts = asdict(text or current_stationery(commission)[1])
    known |= values or {}
    return {name: one_stop(fill(part, known)) for name, part in parts.items()}


def check_stationery(text: Boilerplate) -> None:
    """Refuse boilerplate that uses an unknown field, or whose opening omits the panel."""
    for name, part in asdict(text).items():
        if unknown := unknown_fields(part, _LETTERHEAD_FIELDS if name == "letterhead" else FIELDS):
            raise Refused(f"This text has no field called {listed(unknown)}.", field=name)
    if text.layout == "caption" and "panel" not in fields_in(text.opening):
        raise Refused(
            "The opening must identify the commissioners who heard the matter. Include {panel}.",
            field="opening",
        )


@transaction.atomic
def revise_stationery(commission: Commission, text: Boilerplate, *, version: int, by: User) -> None:
    """Save a new version of the boilerplate. Orders that have already issued do not change."""
    require(by, commission, *MAY_EDIT)
    check_stationery(text)
    locked_counter(f"stationery:{commission.slug}")
    if version != (latest := current_stationery(commission)[0]):
        raise EditedMeanwhile("The text", latest)
    commission.stationery.create(version=latest + 1, packed_text=pack(text), saved_by=by)
    record(commission, by, "stationery.revised", "Edited the letterhead and boilerplate")
