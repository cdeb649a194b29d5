"""The stored results of a filing's calculation and of its checks."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from filings.rates.entered import Entered
from ratemaking.methods.results import Result


@dataclass(frozen=True)
class Precedent:
    """An earlier filing: its inputs and outputs together, by key."""

    effective_on: date
    figures: Entered
    # The order that decided it, or else its letter.
    citation: str
    link: str = ""


@dataclass(frozen=True)
class ProposedRate:
    output: str
    name: str
    per: str
    written: str
    # The rate that it follows, if there is one.
    replaces: str
    computed: Decimal
    asked: Decimal


@dataclass(frozen=True)
class BilledRate:
    """A base rate and its rider together."""

    name: str
    written: str
    replaces: str


@dataclass(frozen=True)
class Proposal:
    """A filing's result, with the rates that it proposes and their effect on bills."""

    rule: str
    result: Result
    rates: list[ProposedRate]
    # The latest first.
    earlier: list[Precedent] = field(default_factory=list)
    billed: list[BilledRate] = field(default_factory=list)
    typical: Result | None = None
    by_class: Result | None = None


@dataclass(frozen=True)
class Check:
    """The outcome of one check of a filing against the record."""

    title: str
    # None where the record has nothing to check against. That is never a pass.
    passed: bool | None
    words: str
    link: str = ""
