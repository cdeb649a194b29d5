"""The `[mechanisms]` table: the commission's rate mechanisms. See docs/rate-methods.md."""

from collections.abc import Iterator
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Literal

import msgspec

from accounts.profile.industries import Industry
from accounts.profile.table import Table
from common.wording import listed
from ratemaking.billing.charges import UNITS_OF, Basis
from ratemaking.methods.inputs import Day, Figure, Input, Month, Rows
from ratemaking.methods.library import methods
from ratemaking.methods.method import Method

MonthNumber = Annotated[int, msgspec.Meta(ge=1, le=12)]
Days = Annotated[int, msgspec.Meta(ge=0, le=366)]
# In `flow_month`, it stands for the month of the filing's effective date.
EFFECTIVE = "effective"


class Charge(Table, frozen=True, kw_only=True):
    """Names a rate of the tariff. A blank class or service stands for all of them."""

    component: str
    customer_class: str = ""
    service: str = ""
    rider: bool = False


class Sets(Charge, frozen=True, kw_only=True):
    """An output that becomes a rate. `rates.*` is each output under `rates`, and gives `{name}`."""

    output: str
    in_cents: bool = False
    basis: Basis = Basis.VOLUMETRIC
    # What it is charged on, such as kWh. Blank for a month, a day or the commission's own unit.
    unit: str = ""

    def __post_init__(self) -> None:
        if self.unit not in UNITS_OF[self.basis]:
            raise ValueError(f"a {self.basis} rate cannot be stated per “{self.unit}”")


class Approved(Charge, frozen=True, kw_only=True):
    """An input that must be the tariff's rate."""

    input: str


class Carried(Table, frozen=True):
    """An input that must be a figure of the last filing."""

    input: str
    figure: str


class Interest(Table, frozen=True):
    """A column that must hold the commission's quarterly interest rates."""

    table: str
    column: str


class Span(StrEnum):
    FROM_EFFECTIVE = "from_effective"  # It begins with the effective month.
    UNTIL_EFFECTIVE = "until_effective"  # It ends with the month before that.
    AFTER_LAST = "after_last"  # It begins where the last filing's ended.


class Covers(Table, frozen=True):
    """The months that a table must hold."""

    table: str
    span: Span
    count: Annotated[int, msgspec.Meta(ge=0, le=120)] = 0


class Posting(Table, frozen=True):
    """The rates are posted after the date that one output gives, and `days` before an input's."""

    after: str
    before: str
    days: Days = 1


class Placement(Table, frozen=True):
    """The schedule or statement for a rate that no sheet shows yet."""

    code: Annotated[str, msgspec.Meta(min_length=1, max_length=30)]
    title: Annotated[str, msgspec.Meta(min_length=1, max_length=200)]
    statement: bool = False
    # A statement is written anew each time: these words, then the workpaper's table of this title.
    text: str = ""
    exhibit: str = ""


class Mechanism(Table, frozen=True):
    key: Annotated[str, msgspec.Meta(pattern=r"^[a-z0-9-]{1,30}$")]
    title: str
    method: str
    tier: str
    subject: str
    purpose: str
    schedule: Placement
    sets: Annotated[tuple[Sets, ...], msgspec.Meta(min_length=1)]
    authority: str = ""
    by_division: bool = False
    flow_month: str = ""
    # When its rates may take effect.
    day: Literal["any", "first", "last"] = "any"
    months: tuple[MonthNumber, ...] = ()
    # The months from one filing to the next, and how long before its effective date each is due.
    every: Annotated[int, msgspec.Meta(ge=0, le=60)] = 0
    lead_days: Days = 0
    # The utility states typical customers, and the filing shows the range of impacts by class.
    class_impacts: bool = False
    # Inputs whose values the rule itself sets.
    fixed: dict[str, Decimal] = {}
    approved: tuple[Approved, ...] = ()
    carried: tuple[Carried, ...] = ()
    interest: tuple[Interest, ...] = ()
    covers: tuple[Covers, ...] = ()
    # Inputs that, unless all are zero, must add up to the last audited gas cost balance.
    audited: tuple[str, ...] = ()
    posting: Posting | None = None
    # Printed in the workpaper, such as the names of the publications whose prices it takes.
    note: str = ""
    # Its method is one that the commission's staff defined, and not the library's.
    defined: bool = False
    # It is open to the utilities of these industries or, if any are named, to those alone.
    industries: Annotated[tuple[Industry, ...], msgspec.Meta(min_length=1)] = (Industry.GAS,)
    utilities: tuple[str, ...] = ()
    # It takes no more filings. Those already made still refer to it.
    retired: bool = False

    def __post_init__(self) -> None:
        # A defined method is a row of the database, so it is checked where that is at hand.
        if self.defined:
            return
        if self.method not in methods():
            raise ValueError(
                f"“{self.method}” is not a method. The methods are {listed(methods())}"
            )
        for key in self.inputs_missing_from(methods()[self.method]):
            raise ValueError(f"{self.method} has no input “{key}” of the kind that is needed here")

    def inputs_missing_from(self, method: Method) -> Iterator[str]:
        """Name each input that it relies on, and that the method lacks or has as another kind."""
        declared = {item.key: item for item in method.inputs}
        for key, kind in self._inputs_named():
            item = declared.get(key)
            undated = isinstance(item, Rows) and not isinstance(item.columns[0], Month)
            if undated or not isinstance(item, kind):
                yield key

    def _inputs_named(self) -> Iterator[tuple[str, type[Input | Rows]]]:
        figures = [each.input for each in self.approved] + [each.input for each in self.carried]
        tables = [each.table for each in self.covers] + [each.table for each in self.interest]
        yield from ((key, Figure) for key in (*figures, *self.fixed, *self.audited))
        yield from ((key, Rows) for key in tables)
        if self.flow_month not in ("", EFFECTIVE):
            yield self.flow_month, Month
        if self.posting:
            yield self.posting.before, Day


class Typical(Table, frozen=True):
    """The household whose annual bill a filing is measured by."""

    customer_class: str
    annual_usage: Decimal
    service: str = ""
    # The bills of other industries' utilities are not measured by it.
    industry: Industry = Industry.GAS


class Bills(Table, frozen=True):
    typical: Typical | None = None
    # The share of usage on which a component is charged, where that is not all of it.
    shares: dict[str, Decimal] = {}
    # Components that a tariff states for other ends, and that are no line of a bill.
    not_billed: tuple[str, ...] = ()
    note: str = ""


class ImbalanceService(Table, frozen=True):
    name: str
    standby: Charge
    buy_back: Charge


class Imbalance(Table, frozen=True):
    band: Decimal
    services: Annotated[tuple[ImbalanceService, ...], msgspec.Meta(min_length=1)]


class ScheduleColumn(Table, frozen=True):
    heading: str
    components: tuple[str, ...]
    service: str = ""


class ScheduleGroup(Table, frozen=True):
    title: str
    classes: tuple[str, ...]
    notes: tuple[str, ...] = ()


class Schedules(Table, frozen=True):
    """How the schedules of rates that follow a filing with class impacts are set out."""

    columns: tuple[ScheduleColumn, ...] = ()
    groups: tuple[ScheduleGroup, ...] = ()


class Mechanisms(Table, frozen=True):
    filings: tuple[Mechanism, ...] = ()
    bills: Bills = Bills()
    imbalance: Imbalance | None = None
    schedules: Schedules = Schedules()

    def __post_init__(self) -> None:
        if len({each.key for each in self.filings}) < len(self.filings):
            raise ValueError("two mechanisms have the same key")
