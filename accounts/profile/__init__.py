"""A commission's profile: its settings and rules. docs/commissions.md describes the TOML."""

from collections.abc import Mapping
from datetime import date, datetime, timedelta
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Annotated

import msgspec

from accounts.profile.aca import Aca
from accounts.profile.cases import USUAL_CASE_TYPES, CaseType, with_usual
from accounts.profile.days import Days
from accounts.profile.decisions import Panel
from accounts.profile.filings import USUAL_FILING_TYPES, FilingType
from accounts.profile.industries import Industry, IndustryCodes
from accounts.profile.mechanisms import Mechanisms
from accounts.profile.office import Contact, Pages
from accounts.profile.reading import read_table
from accounts.profile.table import Table
from accounts.profile.tariffs import Tariffs
from common import clock
from common.fields import fields_in, fill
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
    """A deadline that starts when the clerk accepts an entry of the filing type `after`."""

    after: str
    title: str
    period: Period


class Profile(Table, frozen=True, dict=True):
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
    # The time to respond to another party's data request, unless the case sets its own.
    data_request: Period = Period(14, moves=True)
    industries: Annotated[tuple[Industry, ...], msgspec.Meta(min_length=1)] = tuple(Industry)
    industry_codes: IndustryCodes = IndustryCodes()
    # The types that the commission has added or changed. It has the usual ones as well.
    own_case_types: Annotated[tuple[CaseType, ...], msgspec.Meta(max_length=100)] = msgspec.field(
        default=(), name="case_types"
    )
    own_filing_types: Annotated[tuple[FilingType, ...], msgspec.Meta(max_length=100)] = (
        msgspec.field(default=(), name="filing_types")
    )
    contact: Contact = Contact()
    pages: Pages = Pages()

    def __post_init__(self) -> None:
        fields = set(fields_in(self.docket_number)) - {"industry"}
        if fields not in ({"serial", "yy"}, {"serial", "year"}):
            raise ValueError("docket_number must include {serial} and either {yy} or {year}")
        filing_types = with_usual(USUAL_FILING_TYPES, self.own_filing_types)
        for case_type in self.case_types:
            case_type.check_against(filing_types)
        for rule in self.deadlines:
            if rule.after not in filing_types:
                raise ValueError(
                    f"the deadline “{rule.title}” follows “{rule.after}”, which is not a "
                    "filing type"
                )

    @property
    def case_types(self) -> tuple[CaseType, ...]:
        return tuple(with_usual(USUAL_CASE_TYPES, self.own_case_types).values())

    def case_type(self, key: str) -> CaseType | None:
        return with_usual(USUAL_CASE_TYPES, self.own_case_types).get(key)

    @cached_property  # A list of entries asks for each one's type.
    def _filing_types(self) -> Mapping[str, FilingType]:
        return with_usual(USUAL_FILING_TYPES, self.own_filing_types)

    @property
    def filing_types(self) -> tuple[FilingType, ...]:
        return tuple(self._filing_types.values())

    def filing_type(self, key: str) -> FilingType | None:
        return self._filing_types.get(key)

    def filing_name(self, key: str) -> str:
        """Name a filing type, even one that has since been taken out of the profile."""
        found = self.filing_type(key)
        return found.name if found else key.replace("_", " ").capitalize()

    def names_on(self, day: date) -> Names:
        """Return the names in effect on a date."""
        earliest, *later = sorted(self.names, key=lambda names: names.since)
        return next((names for names in reversed(later) if names.since <= day), earliest)

    def words_on(self, day: date) -> Mapping[str, str]:
        """Return the values of the fields, such as `{short}`, that the profile's text may use."""
        names = self.names_on(day)
        return {"commission": names.name, "short": names.short, "staff": names.staff}

    def number_format(self, case_type: str = "") -> str:
        found = self.case_type(case_type)
        return found.number if found and found.number else self.docket_number

    @property
    def number_formats(self) -> list[str]:
        """List each format of a docket's number once, with the general one first."""
        own = (each.number for each in self.case_types if each.number)
        return list(dict.fromkeys((self.docket_number, *own)))

    def number_docket(self, year: int, serial: int, case_type: str = "", industry: str = "") -> str:
        """Format a docket number. Serial 7 of 2027 in the format `{yy}-{serial}` is 27-0007."""
        parts = {
            "industry": self.industry_codes.code_of(industry),
            "year": year,
            "yy": f"{year % 100:02}",
            "serial": f"{serial:0{self.serial_digits}}",
        }
        values = {name: str(part) for name, part in parts.items()}
        return fill(self.number_format(case_type), values)

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.days)

    def day_of(self, instant: datetime) -> date:
        return clock.local(instant, self.days.time_zone).date()

    def filing_day(self, instant: datetime) -> date:
        """Return the date on which a filing received at `instant` is deemed filed."""
        there = clock.local(instant, self.days.time_zone)
        if self.days.cut_off is None:
            return there.date()
        late = timedelta(days=there.time() > self.days.cut_off)
        return self.calendar.business_day_from(there.date() + late)


@lru_cache(maxsize=32)
def parse_profile(text: str) -> Profile:
    """Open a profile. `accounts.profile.checking` has the stricter test for one being saved."""
    return read_table(text, Profile)


def shipped_profiles() -> dict[str, str]:
    """Return the text of each profile that comes with Trueup, by name."""
    return {path.stem: path.read_text(encoding="utf-8") for path in sorted(SHIPPED.glob("*.toml"))}
