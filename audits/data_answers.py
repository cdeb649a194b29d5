"""An answer to an audit's data request, which may carry invoices and bills."""

from dataclasses import dataclass, field

from common.web.forms import ProseField
from dockets.discovery.forms import ResponseForm
from dockets.discovery.procedure import Response
from filings.aca.enclosures import Papers
from filings.aca.forms import PapersForm


@dataclass(frozen=True)
class AuditResponse(Response):
    papers: Papers = field(default_factory=Papers)

    @property
    def checksums(self) -> set[str]:
        return self.papers.checksums


class DataAnswerForm(PapersForm, ResponseForm):
    publishes_at_once = True

    text = ProseField(
        label="Answer", required=False, help_text="Only the audit staff can see this."
    )
    confidential = None  # type: ignore[assignment]
    field_order = ["text", "attachments", "invoice_list", "invoices", "register", "public"]

    def response(self) -> Response:
        data = self.cleaned_data
        return AuditResponse(data["text"], data["objection"], papers=self.papers())
