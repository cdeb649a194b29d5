"""Opening a case of one of the profile's types with its first filing."""

from accounts.models import Commission, Role, User, Utility
from accounts.profile.cases import CaseType
from accounts.roles import holders
from common.wording import long_date
from dockets.entries import open_docket, set_standing
from dockets.models import Docket, Entry, Party, Submission
from dockets.service_lists import list_filer

_OPENERS: dict[str, str] = {
    Entry.Kind.PETITION: Party.Standing.PETITIONER,
    Entry.Kind.APPLICATION: Party.Standing.APPLICANT,
    Entry.Kind.COMPLAINT: Party.Standing.COMPLAINANT,
}


def case_types_for(commission: Commission, *, on_paper: bool, for_utility: bool) -> list[CaseType]:
    """List the types of case that a filer may open. The clerk opens any, on paper."""
    openers = {"anyone": True, "utility": on_paper or for_utility, "commission": on_paper}
    return [
        each
        for each in commission.profile.case_types
        if each.offered and openers.get(each.opened_by)
    ]


def usual_case_type(commission: Commission, kind: str) -> CaseType | None:
    """Find the type of case that a filing opens when it names none, if only one is possible."""
    opened = [each for each in commission.profile.case_types if each.opens_with == kind]
    named = [each for each in opened if each.key == kind]
    return next(iter(named or opened)) if named or len(opened) == 1 else None


def open_case(submission: Submission, caption: str, by: User) -> Docket:
    """Open the docket that a filing asks for. Call it inside the act that accepts the filing."""
    kind, rules = submission.get_kind_display(), submission.case_rules
    docket = open_docket(
        submission.commission,
        kind=rules.name if rules else kind,
        caption=caption,
        utility=submission.utility,
        by=by,
        received_at=submission.received_at,
        case_type=submission.case_type,
        industry=submission.industry,
    )
    set_standing(
        docket,
        f"{submission.filed_by} filed the {kind.lower()} that opened this docket on "
        f"{long_date(docket.opened_on)}. Bills will not change unless an order changes them.",
    )
    if rules and rules.respondent and docket.utility:
        _name_respondent(docket, docket.utility)
    return docket


def _name_respondent(docket: Docket, utility: Utility) -> None:
    """Add the respondent as a party. Its filers are served if it has no service list."""
    docket.parties.create(name=utility.name, standing=Party.Standing.RESPONDENT)
    if not utility.contacts.exists():
        for filer in holders(docket.commission, Role.FILER, utility=utility):
            list_filer(docket, filer, utility.name)


def opening_standing(entry: Entry) -> str | None:
    """Give the standing of whoever opened a case with `entry`. Other filings confer none."""
    first = entry.docket.commission.profile.filing_type(entry.kind)
    if entry.number != 1 or not first or first.filed_by != "anyone":
        return None
    rules = entry.docket.case_rules
    is_own_type = rules and rules.opens_with == entry.kind and entry.kind not in Entry.Kind.values
    return Party.Standing.PETITIONER if is_own_type else _OPENERS.get(entry.kind)
