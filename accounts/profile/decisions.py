"""The `[panel]` table: voting, order numbers, the standard text of orders, and rehearing."""

from typing import Annotated, Literal

import msgspec

from accounts.profile.table import Table
from common.fields import fields_in
from ratemaking.days import Period

Count = Annotated[int, msgspec.Meta(ge=1)]
NumberFormat = Annotated[str, msgspec.Meta(pattern=r"^[A-Za-z0-9{}./ -]+$", max_length=30)]


class Boilerplate(Table, frozen=True):
    """The words that every order shares, until the clerk edits them on the site."""

    layout: Literal["caption", "cover"] = "caption"
    letterhead: str = ""
    opening: str = (
        "This matter came before {panel}, the panel of the {commission} (the “{short}”) assigned "
        "to this docket, at a conference held on {conference}, for consideration of {subject}."
    )
    rights: str = ""
    certification: str = "I certify that this is {order}, as issued by the {commission} on {date}."
    service: str = (
        "{order} is served on each person below by the means shown. The docket records the date "
        "and the outcome of each delivery."
    )
    notice: str = (
        "For questions about your bill, contact {company}. The order and its supporting "
        "calculations are in docket {docket} on the {short}'s website."
    )


class Orders(Table, frozen=True):
    # A format with a year starts again each January.
    number: NumberFormat = "{serial}/{yy}"
    # Where resolutions have a series of their own, such as `G-{serial}`.
    resolution_number: NumberFormat | None = None
    days_to_tell_customers: Count = 30
    text: Boilerplate = Boilerplate()

    def __post_init__(self) -> None:
        for pattern in filter(None, (self.number, self.resolution_number)):
            if set(fields_in(pattern)) - {"yy", "year"} != {"serial"}:
                raise ValueError(
                    "an order number must include {serial} and may include {yy} or {year}"
                )


class Rehearing(Table, frozen=True):
    # From a final order to the last day for a petition. Without it, the site states no such day.
    petition: Period | None = None
    # From the filing of a petition to the day by which the panel should have ruled on it.
    ruling: Period = Period(30, moves=True)


class Panel(Table, frozen=True):
    size: Count
    # How many must concur.
    majority: Count
    # How many must take part. One who abstains does; one who is recused or absent does not.
    quorum: Count | None = None
    orders: Orders = Orders()
    rehearing: Rehearing = Rehearing()

    def __post_init__(self) -> None:
        if not self.size / 2 < self.majority <= self.size:
            raise ValueError(
                f"the majority must be more than half the panel: at least {self.size // 2 + 1} "
                f"and at most {self.size}"
            )
        if not self.majority <= self.least_present <= self.size:
            raise ValueError(
                f"the quorum must be at least the majority ({self.majority}) and at most the "
                f"whole panel ({self.size})"
            )

    @property
    def least_present(self) -> int:
        return self.quorum or self.majority
