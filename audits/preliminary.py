"""Findings that the company was sent, and that the report does not make."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from audits.items import latest_response
from audits.models import Recalculation, SentFinding
from audits.narration import clause_of
from audits.staleness import STAFFS_WORK, differences, named, reading_of
from common.wording import long_date
from ratemaking.aca.results import Kind
from ratemaking.notation import written

_POSITIONS = {None: "did not respond", True: "agreed", False: "disagreed"}


@dataclass(frozen=True)
class Preliminary:
    """A finding as it was last sent. It was withdrawn, or else it no longer arises."""

    sent: SentFinding
    # The first recalculation without it. None if staff withdrew it.
    gone_in: Recalculation | None = None

    @property
    def position(self) -> str:
        """Completes `The Company …`."""
        response = latest_response(self.sent)
        return _POSITIONS[response.agrees if response else None]


def preliminary_findings(run: Recalculation) -> list[Preliminary]:
    """List the findings that were sent before a recalculation, and that it does not have."""
    sendings = SentFinding.objects.filter(run__audit=run.audit_id, run__number__lte=run.number)
    last = {each.finding_id: each for each in sendings.select_related("finding")}
    found = []
    for sent in last.values():
        if sent.finding.withdrawn_because:
            found.append(Preliminary(sent))
        elif sent.finding.kind and sent.finding.kind not in run.result.kinds:
            found.append(Preliminary(sent, _first_without(Kind(sent.finding.kind), run)))
    return found


def resolved_findings(run: Recalculation) -> list[Preliminary]:
    """List the preliminary findings that an amendment or another change resolved."""
    return [each for each in preliminary_findings(run) if each.gone_in]


def withdrawal_recitals(run: Recalculation) -> dict[int, str]:
    """Write the recital of each withdrawn finding that the company was sent, by its id."""
    withdrawn = (each for each in preliminary_findings(run) if not each.gone_in)
    return {each.sent.finding_id: recital([each]) for each in withdrawn}


def recital(findings: Sequence[Preliminary]) -> str:
    """Recite each preliminary finding, the company's position on it, and its disposition."""
    alike: dict[tuple[object, ...], list[Preliminary]] = {}
    for each in findings:
        alike.setdefault((each.sent.sent_on, each.position, each.gone_in), []).append(each)
    return " ".join(sentence for own in alike.values() for sentence in _told(own))


def _first_without(kind: Kind, run: Recalculation) -> Recalculation:
    earlier = run.audit.runs.filter(is_variation=False, number__lt=run.number)
    for each in earlier.order_by("-number").iterator(chunk_size=1):
        if kind in each.result.kinds:
            break
        run = each
    return run


def _told(own: Sequence[Preliminary]) -> Iterator[str]:
    first, several = own[0], len(own) > 1
    what = "preliminary findings" if several else "a preliminary finding"
    subjects = ", and ".join(_subject(each.sent) for each in own)
    yield f"On {long_date(first.sent.sent_on)}, Staff sent the Company {what} {subjects}."
    those, them = ("those findings", "them") if several else ("that finding", "it")
    if not (run := first.gone_in):
        yield f"The Company {first.position}, and Staff later withdrew {those}."
        return
    before = run.audit.runs.filter(is_variation=False, number__lt=run.number).latest("number")
    arises = f"{those} no longer {'apply' if several else 'applies'}"
    if run.filing_id != before.filing_id:
        cause = f"As a result of the amendment filed on {long_date(run.filing.filed_on)},"
    else:
        changes = differences(reading_of(before), reading_of(run))
        outside = named([each for each in changes if each.name != STAFFS_WORK])
        cause = f"After a change in {outside}," if outside else "After Staff revised its findings,"
    yield f"The Company {first.position}."
    yield f"{cause} {arises}, and the report makes no adjustment for {them}."


def _subject(sent: SentFinding) -> str:
    statement = sent.statement
    clause = clause_of(statement.exception, sent.run.filing.upload.utility)
    subject = f"that {clause}" if clause else f"entitled “{statement.title}”"
    if not (amount := statement.amount):
        return subject
    moved = "lowered" if amount < 0 else "raised"
    return f"{subject}, which would have {moved} the ending balance by {written(abs(amount))}"
