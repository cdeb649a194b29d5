"""Recording where a set of rates came from."""

from decimal import Decimal
from typing import TypedDict

from accounts.models import Commission, User, Utility
from common.record.files import store
from common.refusals import Refused
from common.web.uploads import Upload
from ratemaking.steps import Given
from tariffs.models import RateSource


class Cell(TypedDict):
    value: Decimal
    sheet: str
    cell: str


def keep_source(
    commission: Commission,
    citation: str,
    by: User | None,
    upload: Upload | None = None,
    *,
    link: str = "",
    loaded_for: Utility | None = None,
) -> RateSource:
    """Record a source. One that staff have `loaded_for` a utility is a load, and can be voided."""
    return RateSource.objects.create(
        commission=commission,
        citation=citation,
        link=link,
        utility=loaded_for,
        entered_by=by,
        file=store(upload.data) if upload else None,
        filename=upload.name if upload else "",
    )


def cell_of(given: Given) -> Cell:
    """Return a rate's value, sheet and cell, refusing a value that cannot be stored exactly."""
    if abs(given.value) >= 10**7 or given.value != round(given.value, 8):
        raise Refused(
            f"{given.source}: {given.value} is not a valid rate. "
            "A rate has at most seven digits before the decimal point and eight after it.",
            field="file",
        )
    return {"value": given.value, "sheet": given.source.sheet, "cell": given.source.cell}
