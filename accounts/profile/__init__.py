"""A commission's rules, as data. docs/commissions.md describes the TOML."""

from collections.abc import Mapping
from datetime import date, datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from accounts.profile.aca import Aca
from accounts.profile.days import Days
from accounts.profile.decisions import Panel
from accounts.profile.mechanisms import Mechanisms
from accounts.profile.office import Contact, Pages
from accounts.profile.table import Table
from accounts.profile.tariffs import Tariffs
from common import clock
from common.fields import fields_in, fill
from common.refusals import Refused
from ratemaking.days import Calendar, Period

SHIPPED = Path(__file__).parent.parent / "profiles"


class Names(Table, frozen=True):
    """What the commission and its members are called from `since` on."""

    since: date
    name: str
    short: str
    initials: str
    member: str
    chair: str
    vice_chair: str
    staff: str


class Triggered(Table, frozen=True):
    """A deadline that starts when the clerk accepts an entry of the kind `after`."""

    after: Literal["petition", "motion", "testimony", "intervention", "compliance"]
    title: str
    period: Period


class Profile(Table, frozen=True):
    jurisdiction: str
    seat: str
    volume_unit: str
    docket_number: Annotated[str, msgspec.Meta(pattern=r"^[A-Za-z0-9{}.-]+$", max_length=30)]
    serial_digits: Annotated[int, msgspec.Meta(ge=1, le=9)]
    names: Annotated[tuple[Names, ...], msgspec.Meta(min_length=1)]
    days: Days
    panel: Panel
    deadlines: tuple[Triggered, ...] = ()
    # Absent where the commission audits no deferred accounts, or audits them by `USUAL_RULES`.
    aca: Aca | None = None
    # Absent where it keeps no tariff books here.
    tariffs: Tariffs | None = None
    mechanisms: Mechanisms | None = None
    contact: Contact = Contact()
    pages: Pages = Pages()

    def __post_init__(self) -> None:
        if set(fields_in(self.docket_number)) not in ({"serial", "yy"}, {"serial", "year"}):
            raise ValueError("docket_number must hold {serial} and either {yy} or {year}")

    def names_on(self, day: date) -> Names:
        earliest, *later = sorted(self.names, key=lambda names: names.since)
        return next((names for names in reversed(later) if names.since <= day), earliest)

    def words_on(self, day: date) -> Mapping[str, str]:
        """The fields that the profile's own text may use."""
        names = self.names_on(day)
        return {"commission": names.name, "short": names.short, "staff": names.staff}

    def number_docket(self, year: int, serial: int) -> str:
        parts = {
            "year": year,
            "yy": f"{year % 100:02}",
            "serial": f"{serial:0{self.serial_digits}}",
        }
        return fill(self.docket_number, {name: str(part) for name, part in parts.items()})

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.days)

    def day_of(self, instant: datetime) -> date:
        return clock.local(instant, self.days.time_zone).date()

    def filing_day(self, instant: datetime) -> date:
        """The day on which something that arrives at `instant` counts as filed."""
        there = clock.local(instant, self.days.time_zone)
        if self.days.cut_off is None:
            return there.date()
        late = timedelta(days=there.time() > self.days.cut_off)
        return self.calendar.business_day_from(there.date() + late)


@lru_cache(maxsize=32)
def parse_profile(text: str) -> Profile:
    try:
        return msgspec.toml.decode(text, type=Profile)
    except msgspec.MsgspecError as error:
        raise Refused(f"The profile cannot be used: {error}", field="profile") from None


def shipped_profiles() -> dict[str, str]:
    """The profiles that come with Trueup, by name."""
    return {path.stem: path.read_text(encoding="utf-8") for path in sorted(SHIPPED.glob("*.toml"))}
