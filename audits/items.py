"""A finding of one recalculation, with its sending, the company's response and staff's reply."""

from dataclasses import dataclass
from functools import cached_property

from audits.live_figures import with_figures, with_own_amount
from audits.models import Finding, Recalculation, Response, SentFinding
from audits.statements import Statement


@dataclass(frozen=True)
class Item:
    """A finding in one run, with the status of its sending and response."""

    number: int
    finding: Finding
    statement: Statement
    last_sent: SentFinding | None
    # It has gone back for review since it was last sent.
    sent_back: bool = False
    # Gives the figures that staff's reply names.
    run: Recalculation | None = None

    @property
    def sent(self) -> SentFinding | None:
        """The sending of the current text and figures, if they have been sent."""
        same = self.last_sent and self.last_sent.statement == self.statement
        return self.last_sent if same and not self.sent_back else None

    @property
    def response(self) -> Response | None:
        return latest_response(self.sent) if self.sent else None

    @cached_property
    def reply_as_typed(self) -> str:
        """Staff's reply to the company's present response, if that is a disagreement."""
        response = self.response
        reply = response.replies.last() if response and not response.agrees else None
        return reply.text if reply else ""

    @property
    def reply(self) -> str:
        if not (self.reply_as_typed and self.run):
            return ""
        result = self.run.result
        amount = result.workpaper.steps.get(self.statement.amount_key)
        return with_figures(with_own_amount(self.reply_as_typed, amount), result.workpaper)

    @property
    def filed_reply(self) -> str:
        """The reply, once a report has made it public."""
        return self.reply if self.reply and self.finding.audit.is_reported else ""

    @property
    def amount_moved_since_sending(self) -> bool:
        return (
            self.last_sent is not None and self.last_sent.statement.amount != self.statement.amount
        )

    @property
    def amount_moved_since_edit(self) -> bool:
        return self.finding.amount_when_edited not in (None, self.statement.amount)


def latest_response(sent: SentFinding) -> Response | None:
    return max(sent.responses.all(), key=lambda response: response.pk, default=None)
