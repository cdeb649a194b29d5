"""The results of testing a bill register."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal


@dataclass(frozen=True)
class Bill:
    """One customer's bill. It is confidential, and never enters the workpaper."""

    account: str
    division: str
    customer_class: str
    month: date
    usage: Decimal
    charge: Decimal
    # The amount due under the tariff, or None if there is no tariff. If rates changed during the
    # month, it is the amount closest to the charge at any rate between the old and the new.
    due: Decimal | None
    pga_rate: Decimal | None = None
    aca_rate: Decimal | None = None

    @property
    def difference(self) -> Decimal | None:
        """Return the billing error, which is positive if the customer was over-billed."""
        return None if self.due is None else self.charge - self.due


@dataclass(frozen=True)
class BillGroup:
    """The bills of one division, class and month. Both amounts of misbilling are positive."""

    division: str
    customer_class: str
    month: date
    count: int
    usage: Decimal
    # This equals `count`, or is zero if the month has no tariff.
    tested: int
    wrong: int
    over_billed: Decimal
    under_billed: Decimal
    # In a month when rates changed, the bills that are correct at some rate between old and new.
    between_rates: int = 0


@dataclass(frozen=True)
class WholeBills:
    """The test of the bills' totals. In these groups and bills, the charge is the whole bill's."""

    groups: tuple[BillGroup, ...]
    wrong_bills: tuple[Bill, ...] = ()
    # The most common reasons that bills were not tested, each with its count.
    untested: tuple[tuple[str, int], ...] = ()
    # The caller sets this, so that it can tell later whether the tariff has changed.
    tariff_digest: str = ""


@dataclass(frozen=True)
class BillResults:
    """The totals, the sample and the largest errors of one register."""

    file: str
    groups: tuple[BillGroup, ...]
    seed: int = 0
    sample: tuple[Bill, ...] = ()
    # The largest errors come first. The list is capped, but `groups` counts every error.
    wrong_bills: tuple[Bill, ...] = ()
    # Where the stored register is, for the sources of the workpaper's figures.
    link: str = ""
    # None unless the register gives dates and totals, and the whole tariff is known.
    whole: WholeBills | None = None
