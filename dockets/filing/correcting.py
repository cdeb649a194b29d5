"""The clerk's corrections of a filing as it is accepted."""

from accounts.history import record
from accounts.models import User
from common.refusals import Refused
from common.wording import listed
from dockets.corrections.limits import require_destination
from dockets.filing.eligibility import check_case, kinds_for
from dockets.models import Docket, Entry, Submission

_NEW = "a new docket"


class Corrections:
    """Corrects a pending filing, and keeps the earlier values for the log and the filer."""

    def __init__(self, submission: Submission) -> None:
        self.submission, self.sent_to = submission, submission.docket
        # What was corrected, with what it was and what it became.
        self.made: list[tuple[str, str, str]] = []

    def redirect(
        self, docket: Docket | None, kind: str, case_type: str, *, share_sealed: bool
    ) -> None:
        """Set the filing's docket (None for a new one) and its type."""
        filing, commission = self.submission, self.submission.commission
        kind, old_kind = kind or filing.kind, filing.kind
        if docket != self.sent_to:
            self._change_docket(docket, kind, share_sealed)
        is_unchanged = kind == old_kind and docket == self.sent_to
        if not is_unchanged and kind not in kinds_for(docket, on_paper=True, commission=commission):
            raise Refused("That type of filing cannot be entered in this docket.", field="kind")
        if kind != old_kind:
            self.note("type", filing.get_kind_display(), commission.profile.filing_name(kind))
            filing.kind, filing.grounds = kind, []
        if docket and case_type:
            raise Refused(
                "Choose a case type only if you are opening a new docket.", field="case_type"
            )
        if not docket and (self.sent_to or case_type not in ("", filing.case_type)):
            self._change_case_type(case_type)

    def rename(self, title: str, filed_by: str) -> None:
        """Note the entry's description, and correct its filer. A blank leaves either as it is."""
        filing = self.submission
        self.note("description", filing.title, title or filing.title)
        self.note("filer", filing.filed_by, filed_by or filing.filed_by)
        filing.filed_by = (filed_by or filing.filed_by)[:200]

    def note(self, what: str, before: str, after: str) -> None:
        if before != after:
            self.made.append((what, before, after))

    def log(self, entry: Entry, by: User) -> None:
        """Log the corrections, and note a redirected filing in the docket that it was sent to."""
        if not self.made:
            return
        receipt = self.submission.receipt
        summary = f"Corrected the {listed(what for what, _, _ in self.made)} of filing {receipt}"
        before = {f"previous_{what.replace(' ', '_')}": said for what, said, _ in self.made}
        record(entry.docket, by, "filing.corrected", summary, **before)
        if self.sent_to and self.sent_to != entry.docket:
            summary = f"Entered filing {receipt}, which was sent to this docket, in {entry.docket}"
            record(self.sent_to, by, "filing.redirected", summary)

    def _change_docket(self, docket: Docket | None, kind: str, share_sealed: bool) -> None:
        filing, sent_to = self.submission, self.sent_to
        if filing.grounds and kind == Entry.Kind.PROTEST:
            words = "A protest of a tariff filing belongs in that filing's docket."
            raise Refused(f"{words} Reject it, or enter it as another type.", field="docket")
        if docket:
            is_sealed = filing.files.filter(sealed=True).exists()
            require_destination(
                docket, filing.commission, is_sealed=is_sealed, share_sealed=share_sealed
            )
            filing.case_type = filing.industry = ""
        elif sent_to:
            filing.utility = filing.on_behalf_of or sent_to.utility
        self.note("docket", *(each.number if each else _NEW for each in (sent_to, docket)))
        filing.docket, filing.responds_to, filing.outcome = docket, None, ""

    def _change_case_type(self, key: str) -> None:
        filing, before = self.submission, self.submission.case_rules
        filing.case_type = key
        if filing.utility and len(filing.utility.industries) > 1:
            filing.industry = filing.industry or filing.utility.industry
        # The clerk may open any case that could be opened on paper.
        on_paper, filing.on_paper = filing.on_paper, True
        try:
            check_case(filing)
        finally:
            filing.on_paper = on_paper
        if before and (after := filing.case_rules):
            self.note("case type", before.name, after.name)
