"""A case's exhibit list: offering an exhibit, ruling on it, and the list as a table."""

from django.db import transaction
from django.db.models import QuerySet

from accounts.history import record
from accounts.models import User
from common.refusals import Refused
from common.spreadsheets.writing import write_csv
from dockets.door import require_open
from dockets.entries import lock
from dockets.hearings.models import Exhibit
from dockets.hearings.officers import require_keeper
from dockets.models import Docket, Entry
from dockets.state import refresh_docket

State = Exhibit.State
RULINGS = (State.ADMITTED, State.REFUSED, State.WITHDRAWN)
_HEADINGS = (
    *("Exhibit", "Sponsor", "Description", "Entry", "Document"),
    *("Status", "Date offered", "Date of ruling or withdrawal"),
)


def exhibits_of(docket: Docket) -> QuerySet[Exhibit]:
    return docket.exhibits.select_related("entry__docket__commission", "document")


@transaction.atomic
def offer_exhibit(
    docket: Docket,
    *,
    entry: Entry,
    document: int | None = None,
    number: str = "",
    sponsor: str = "",
    by: User,
) -> Exhibit:
    """Record that an entry, or its document of the given number, was offered in evidence.

    It takes the next free number, and its filer is its sponsor, unless others are given.
    """
    _take_up(docket, by)
    if not docket.entries.filter(pk=entry.pk, struck=False).exists():
        raise Refused("Choose an entry of this docket that has not been stricken.", field="entry")
    offered = entry.documents.filter(number=document).first() if document else None
    if document and not offered:
        raise Refused(f"Entry {entry.number} has no document {document}.", field="document")
    listed = docket.exhibits.exclude(state=State.WITHDRAWN)
    if same := listed.filter(entry=entry, document=offered).first():
        raise Refused(f"That is already listed as {same}.", field="entry")
    taken = {each.casefold() for each in docket.exhibits.values_list("number", flat=True)}
    if number.casefold() in taken:
        raise Refused(f"There is already an Exhibit {number}.", field="number")
    exhibit = docket.exhibits.create(
        number=number or str(max((int(n) for n in taken if n.isdecimal()), default=0) + 1)[:40],
        sponsor=sponsor or entry.filed_by[:200],
        entry=entry,
        document=offered,
        offered_on=docket.commission.today(),
    )
    _conclude(exhibit, by)
    return exhibit


@transaction.atomic
def rule_on_exhibit(exhibit: Exhibit, *, state: str, by: User) -> None:
    """Record that an exhibit was admitted, refused or withdrawn. A later ruling replaces it."""
    _take_up(exhibit.docket, by)
    exhibit.refresh_from_db()
    if state not in RULINGS:
        raise Refused("Choose whether it is admitted, refused or withdrawn.", field="state")
    if exhibit.state == State.WITHDRAWN:
        raise Refused(f"{exhibit} was withdrawn. It can be offered again under a new number.")
    if exhibit.state == state:
        raise Refused(f"{exhibit} has already been {state}.", field="state")
    if state == State.ADMITTED and exhibit.entry.struck:
        raise Refused(f"Entry {exhibit.entry.number} has been stricken.", field="state")
    exhibit.state, exhibit.ruled_on = state, exhibit.docket.commission.today()
    exhibit.save()
    _conclude(exhibit, by)


def exhibit_table(docket: Docket) -> bytes:
    """Write the exhibit list as CSV, in the words that the public sees."""
    rows = (
        (
            *(each.number, each.sponsor, each.description, each.entry.number),
            each.document.number if each.document else "",
            each.get_state_display() + " (entry stricken)" * each.entry.struck,
            *(day.isoformat() if day else "" for day in (each.offered_on, each.ruled_on)),
        )
        for each in exhibits_of(docket)
    )
    return write_csv(_HEADINGS, rows)


def _take_up(docket: Docket, by: User) -> None:
    require_keeper(by, docket)
    lock(docket)
    require_open(docket)


def _conclude(exhibit: Exhibit, by: User) -> None:
    docket, summary = exhibit.docket, f"Recorded {exhibit} as {exhibit.state}"
    record(docket, by, f"exhibit.{exhibit.state}", summary, entry=exhibit.entry.number)
    docket.touch()
    refresh_docket(docket)
