"""The `[[case_types]]` tables: who opens each type of case, its numbers and its schedule."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Literal, TypeVar, cast

import msgspec

from accounts.profile.filings import FilingType, Key, Name
from accounts.profile.table import Table
from common.fields import fields_in
from ratemaking.days import Period

MOST_STEPS = 30
MOST_DAYS = 1500
# The site opens these dockets itself, when a utility files its account or its tariff sheets.
AUDIT, TARIFF = "audit", "tariff"

_NUMBER = re.compile(r"(?![.-])(?:[A-Za-z0-9.-]|\{(?:serial|yy|year|industry)\})+")


class Step(Table, frozen=True):
    """A date of a standard schedule."""

    title: Annotated[str, msgspec.Meta(pattern=r"\S", max_length=200)]
    # Calendar days from the opening of the docket.
    days: Annotated[int, msgspec.Meta(ge=0, le=MOST_DAYS)]
    # "comments" is the last day for public comment, and "hearing" an evidentiary hearing.
    kind: Literal["deadline", "comments", "prehearing", "hearing", "public_hearing"] = "deadline"
    # The type of filing that is due, if one is.
    met_by: str = ""
    # "applicant" is whoever opened the case.
    due_from: Literal["anyone", "applicant", "others"] = "anyone"

    @property
    def period(self) -> Period:
        return Period(self.days, moves=True)


class CaseType(Table, frozen=True):
    key: Key
    name: Name
    # The type of its first entry.
    opens_with: str = "petition"
    opened_by: Literal["anyone", "utility", "commission", "site"] = "anyone"
    # It is brought against a utility, which is a party from the start.
    respondent: bool = False
    # Without one, it is numbered by `docket_number`. Each format has a sequence of its own.
    number: Annotated[str, msgspec.Meta(max_length=30)] = ""
    schedule: Annotated[tuple[Step, ...], msgspec.Meta(max_length=MOST_STEPS)] = ()
    # A type that is no longer offered still names the dockets that have it.
    offered: bool = True

    def __post_init__(self) -> None:
        if self.number and (fault := number_fault(self.number)):
            raise ValueError(f"the number format of the case type “{self.name}” {fault}")
        if (self.key in (AUDIT, TARIFF)) != (self.opened_by == "site"):
            raise ValueError(
                "the case types “audit” and “tariff”, and no others, are opened by the site"
            )

    def check_against(self, filing_types: Mapping[str, FilingType]) -> None:
        """Refuse a filing type that does not exist, or that its opener may not file."""
        for key in (self.opens_with, *filter(None, (step.met_by for step in self.schedule))):
            if key not in filing_types:
                raise ValueError(
                    f"the case type “{self.name}” names “{key}”, which is not a filing type"
                )
        first = filing_types[self.opens_with]
        if not self.offered or self.opened_by == "site":
            return
        is_barred = self.opened_by != "commission" and first.filed_by == "commission"
        if is_barred or first.filed_by == "site" or not first.offered:
            raise ValueError(
                f"the case type “{self.name}” opens with the filing type “{first.name}”, which "
                "is not available to the filers who may open that case"
            )


def number_fault(number: str) -> str:
    """Say what is wrong with the format of a docket's number, to follow "The format"."""
    if not _NUMBER.fullmatch(number):
        return (
            "may contain only letters, digits, periods, hyphens, {serial}, {yy}, {year} and "
            "{industry}, and cannot begin with a period or a hyphen"
        )
    return "" if number.count("{serial}") == 1 else "must include {serial} exactly once"


def is_yearly(number: str) -> bool:
    """Say whether the numbers of this format start again each January."""
    return bool({"yy", "year"} & set(fields_in(number)))


T = TypeVar("T", bound=CaseType | FilingType)


def with_usual(usual: tuple[T, ...], own: tuple[T, ...]) -> Mapping[str, T]:
    """Join a profile's types to the usual ones, by key. One with a usual key takes its place."""
    return cast(Mapping[str, T], _joined(usual, own))


@lru_cache(maxsize=128)
def _joined(usual: tuple[T, ...], own: tuple[T, ...]) -> Mapping[str, T]:
    types = {each.key: each for each in (*usual, *own)}
    keys = [each.key for each in own]
    # The search writes a key without its underscores.
    letters = [key.replace("_", "") for key in types]
    names = [each.name.casefold() for each in types.values()]
    for what, values in (("key", keys), ("key", letters), ("name", names)):
        if twice := next((each for each in values if values.count(each) > 1), None):
            raise ValueError(f"two types have the {what} “{twice}”")
    return types


_APPLICATION = (
    Step("Protests and requests to intervene", 30),
    Step("Public comments", 45, "comments"),
    Step("Testimony", 60, met_by="testimony"),
    Step("Evidentiary hearing", 90, "hearing"),
    Step("Briefs", 120, met_by="brief"),
)
USUAL_CASE_TYPES = (
    CaseType(
        "rate_case",
        "Rate case",
        "application",
        "utility",
        schedule=(
            Step("Requests to intervene", 30),
            Step("Staff and intervenor testimony", 100, met_by="testimony", due_from="others"),
            Step("Last day to serve data requests", 120, met_by="data_request"),
            Step("Rebuttal testimony", 125, met_by="testimony", due_from="applicant"),
            Step("Public comments", 140, "comments"),
            Step("Evidentiary hearing", 150, "hearing"),
            Step("Initial briefs", 180, met_by="brief"),
            Step("Reply briefs", 195, met_by="brief"),
        ),
    ),
    CaseType("certificate", "Certificate", "application", schedule=_APPLICATION),
    CaseType("transfer", "Merger or transfer", "application", schedule=_APPLICATION),
    CaseType("financing", "Financing", "application", "utility", schedule=_APPLICATION[:2]),
    CaseType(
        "complaint",
        "Complaint",
        "complaint",
        respondent=True,
        schedule=(
            Step("Answer", 20, met_by="answer", due_from="others"),
            Step("Last day to serve data requests", 45, met_by="data_request"),
            Step("Evidentiary hearing", 75, "hearing"),
            Step("Briefs", 105, met_by="brief"),
        ),
    ),
    CaseType(
        "rulemaking",
        "Rulemaking",
        schedule=(
            Step("Public hearing", 45, "public_hearing"),
            Step("Public comments", 60, "comments"),
        ),
    ),
    CaseType(
        "investigation",
        "Investigation",
        "order",
        "commission",
        schedule=(
            Step("Responses to the order", 30, met_by="response"),
            Step("Staff report", 90, met_by="report"),
            Step("Evidentiary hearing", 120, "hearing"),
        ),
    ),
    CaseType("petition", "Petition"),
    CaseType("compliance", "Compliance filing", "compliance"),
    CaseType(AUDIT, "Audit", "filing", "site"),
    CaseType(TARIFF, "Tariff filing", "filing", "site"),
)
