"""The `[tariffs]` table: sheet numbering and style, filing tiers, and review periods."""

from enum import StrEnum
from typing import Annotated

import msgspec

from accounts.profile.table import Table
from ratemaking.days import Period

Symbol = Annotated[str, msgspec.Meta(min_length=1, max_length=2)]


class Numbering(StrEnum):
    SERIAL = "serial"  # Every revision takes the utility's next number, and cancels another.
    LEAVES = "leaves"  # A leaf keeps its number, and counts its revisions.


class SheetStyle(StrEnum):
    """The layout of a sheet's header and footer."""

    PLAIN = "plain"
    ADVICE = "advice"  # Boxed, with what the utility and the commission each insert at its foot.
    LEAF = "leaf"  # Its head gives its initial effective date.
    ORDER = "order"  # Its foot names the order that approved it, and the one that it supersedes.


class Package(StrEnum):
    """How a filing is put together."""

    ADVICE = "advice"  # A letter, a summary form and lettered attachments.
    TRANSMITTAL = "transmittal"  # A letter that lists the sheets, and then the sheets.


class Effect(StrEnum):
    PENDING_DISPOSITION = "pending_disposition"
    ON_APPROVAL = "on_approval"
    BY_ORDER = "by_order"


class Tier(Table, frozen=True):
    """One way for a letter to take effect."""

    key: Annotated[str, msgspec.Meta(pattern=r"^[a-z0-9-]{1,20}$")]
    name: str
    effect: Effect
    notice: Period = Period(0)
    # Approved when the review period ends, unless it is protested, suspended or referred.
    deemed_approved: bool = False

    @property
    def explanation(self) -> str:
        effect = {
            Effect.PENDING_DISPOSITION: "effective pending disposition",
            Effect.ON_APPROVAL: "effective on approval by staff",
            Effect.BY_ORDER: "decided by vote",
        }[self.effect]
        return f"{effect}, on {self.notice.days} days' notice" if self.notice.days else effect


class LetterPeriods(Table, frozen=True):
    protest: Period = Period(20, moves=True)
    reply: Period = Period(5, business=True)
    review: Period = Period(30)
    # The longest suspensions: staff's from the end of review, and the commission's after that.
    staff_suspension: Period = Period(120)
    commission_suspension: Period = Period(180)


class Symbols(Table, frozen=True):
    """The letters in a sheet's margin."""

    increase: Symbol = "I"
    reduction: Symbol = "R"
    new: Symbol = "N"
    discontinued: Symbol = "D"
    changed: Symbol = "C"
    wording: Symbol = "T"
    relocated: Symbol = "L"

    @property
    def legend(self) -> dict[str, str]:
        return {
            self.increase: "increase",
            self.reduction: "reduction",
            self.new: "new",
            self.discontinued: "discontinued",
            self.changed: "changed",
            self.wording: "wording only",
            self.relocated: "relocated",
        }


class Tariffs(Table, frozen=True):
    numbering: Numbering = Numbering.LEAVES
    sheet: str = "Sheet"
    letter: str = "Tariff Filing"
    # What a new book is called at the head of its sheets.
    designation: str = "Tariff No. 1"
    # How many flow months a rolling table of rates shows.
    months_shown: Annotated[int, msgspec.Meta(ge=1, le=24)] = 3
    supplement_reopens_protests: bool = False
    protest_grounds: Annotated[tuple[str, ...], msgspec.Meta(min_length=1)] = (
        "Notice or service was faulty",
        "It conflicts with a statute, a rule or an order",
        "Its data or calculations are wrong or incomplete",
        "It belongs in a formal proceeding",
        "It is unjust, unreasonable or discriminatory",
    )
    tiers: Annotated[tuple[Tier, ...], msgspec.Meta(min_length=1)] = (
        Tier("tariff", "Tariff filing", Effect.ON_APPROVAL, Period(30)),
    )
    periods: LetterPeriods = LetterPeriods()
    symbols: Symbols = Symbols()
    # Unless these two are given, they are "advice" with serial numbers, and else the plainest.
    style: SheetStyle | None = None
    package: Package | None = None
    # Where a protest on paper goes. If blank: to the staff, at the commission's seat.
    protest_address: Annotated[str, msgspec.Meta(max_length=500)] = ""

    def __post_init__(self) -> None:
        if len({tier.key for tier in self.tiers}) < len(self.tiers):
            raise ValueError("two tiers have the same key")

    @property
    def sheet_style(self) -> SheetStyle:
        is_serial = self.numbering == Numbering.SERIAL
        return self.style or (SheetStyle.ADVICE if is_serial else SheetStyle.PLAIN)

    @property
    def has_summary_form(self) -> bool:
        is_serial = self.numbering == Numbering.SERIAL
        return self.package == Package.ADVICE if self.package else is_serial

    def tier(self, key: str) -> Tier | None:
        return next((tier for tier in self.tiers if tier.key == key), None)
