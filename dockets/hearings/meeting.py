"""Matching filings to the dates of a procedural schedule that they meet."""

from collections.abc import Sequence

from dockets.hearings.models import Milestone
from dockets.models import Docket, Entry
from dockets.models.service import NOT_ADMITTED

# Anyone may file these until their date, so that no one filing meets it.
_FROM_ANYONE = (
    Entry.Kind.INTERVENTION,
    Entry.Kind.PROTEST,
    Entry.Kind.COMMENT,
    Entry.Kind.DATA_REQUEST,
)


def is_owed(filing_kind: str) -> bool:
    return bool(filing_kind) and filing_kind not in _FROM_ANYONE


def awaits_filing(milestone: Milestone) -> bool:
    """Say whether particular parties must file by this date. Any other date simply passes."""
    return is_owed(milestone.filing_kind)


def filings_that_meet(docket: Docket, milestones: Sequence[Milestone]) -> dict[int, Entry]:
    """Find, by each deadline's id, the filing that completed what was due on that date.

    A date is met once every party that owes the filing has made it. A filing that could be for
    either of two dates meets neither, and is left for a person to mark. `milestones` are by date.
    """
    if not (awaited := list(filter(awaits_filing, milestones))):
        return {}
    owed = _owed(docket, awaited)
    met: dict[int, Entry] = {}
    kinds = {each.filing_kind for each in awaited}
    for entry in docket.entries.filter(kind__in=kinds, struck=False):
        filer = entry.filed_by.casefold()
        fitting = [
            each.deadline_id for each in _open_to(entry, awaited) if filer in owed[each.deadline_id]
        ]
        if len(fitting) == 1:
            owed[fitting[0]].remove(filer)
            if not owed[fitting[0]]:
                met[fitting[0]] = entry
    return met


def _owed(docket: Docket, milestones: Sequence[Milestone]) -> dict[int, set[str]]:
    """Name the parties that owe each filing. One that joined after its date does not.

    Staff is seldom listed as a party, and owes a filing where the date's description names it.
    """
    first = docket.entries.filter(number=1).first()
    applicant = {first.filed_by.casefold()} if first else set()
    parties = docket.parties.exclude(standing__in=NOT_ADMITTED).select_related("entry")
    owed = {}
    for each in milestones:
        in_time = (p for p in parties if not p.entry or p.entry.filed_on <= each.deadline.due)
        everyone = {party.name.casefold() for party in in_time}
        if "staff" in each.deadline.title.casefold():
            everyone.add(docket.commission.names.staff.casefold())
        owed[each.deadline_id] = {
            Milestone.Filer.APPLICANT.value: set(applicant),
            Milestone.Filer.OTHERS.value: everyone - applicant,
        }.get(each.filer, everyone)
    return owed


def _open_to(entry: Entry, milestones: Sequence[Milestone]) -> list[Milestone]:
    """List the dates that a filing could meet. A round opens after the previous round's date."""
    rounds = [each for each in milestones if each.filing_kind == entry.kind]
    ahead = [each.deadline.due for each in rounds if each.deadline.due >= entry.filed_on]
    return [
        each
        for each in rounds
        if each.set_by.number < entry.number
        and (not ahead or each.deadline.due <= ahead[0])
        and not _marked_before(each, entry)
    ]


def _marked_before(milestone: Milestone, entry: Entry) -> bool:
    met_on = milestone.deadline.met_on
    return bool(met_on and not milestone.met_by_id and met_on <= entry.filed_on)
