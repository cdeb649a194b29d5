"""An order as a PDF: its own pages, then each exhibit and attachment behind a slip page."""

from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any

from accounts.models import Commission, Role, User
from accounts.profile.decisions import Boilerplate
from accounts.roles import holders
from common.pdf.assembling import Part, assemble
from common.pdf.rendering import render_pdf
from common.record.models import StoredFile
from common.wording import full_stop, listed, long_date
from dockets.hearings.officers import officer_of
from dockets.models import Contact, Docket
from dockets.numbering import example_number
from dockets.papers import Signature, paper_html
from dockets.service_lists import recipients_of
from orders.kinds import free_form, kind_of
from orders.kinds.base import Exhibit, Notice
from orders.models import Draft, Matter
from orders.stationery import filled_stationery
from orders.tally import Tally
from orders.wording import Wording
from orders.words import Paragraph, Words

_UNNUMBERED = "[number]"
_HEADINGS_FOR_CONTENTS = 4


@dataclass(frozen=True)
class Attestation:
    """The number, signature and service list that an order receives when it issues."""

    number: str
    signature: Signature
    recipients: list[Contact]


class OrderText:
    """Renders one version of an order, as a draft or, with an attestation, as issued."""

    def __init__(
        self, matter: Matter, attested: Attestation | None = None, draft: Draft | None = None
    ) -> None:
        self.matter, self.attested, self.draft = matter, attested, draft or matter.draft
        self.kind = kind_of(matter, self.draft)
        self.day = self.kind.commission.today()
        self.wording = Wording(self.kind, self.draft.words, self.day)
        self.tally = Tally(matter.panel, self.draft.pk) if matter.panel else None

    def pdf(self) -> bytes:
        return assemble([Part([self.own_pages()]), *self.annexes()])

    def own_pages(self) -> bytes:
        return render_pdf(self.html("pdf/order.html"))

    def annexes(self) -> list[Part]:
        attachments = [
            Exhibit(each.title, StoredFile.objects.get(pk=each.sha256).read())
            for each in self.draft.attachments
        ]
        labelled = [
            *((f"EXHIBIT {n}", each) for n, each in enumerate(self.kind.exhibits(), start=1)),
            *((f"ATTACHMENT {c}", a) for c, a in zip(ascii_uppercase, attachments, strict=False)),
        ]
        return [Part([self.slip(label, each), each.pdf], label) for label, each in labelled]

    def notice_pdf(self, notice: Notice) -> bytes:
        return render_pdf(self.html("pdf/orders/notice.html", notice=notice))

    def slip(self, label: str, exhibit: Exhibit) -> bytes:
        context = {"label": label, "title": exhibit.title, "draft": not self.attested}
        return render_pdf(paper_html("pdf/orders/slip.html", self.kind.docket, self.day, **context))

    def html(self, template: str, **more: Any) -> str:
        docket, tally, attested = self.kind.docket, self.tally, self.attested
        number = attested.number if attested else _UNNUMBERED
        context = _context(
            self.wording,
            number,
            conference=long_date(tally.panel.conference.held_on) if tally else "[date to be set]",
            panel=listed(tally.sitting) if tally else "[to be assigned]",
        )
        context |= {
            "tally": tally,
            "appendix": self.kind.appendix(),
            "recipients": attested.recipients if attested else recipients_of(docket),
            "signature": attested and attested.signature,
            "draft": not attested,
        }
        if self.matter.with_officer:
            context |= self._as_officers(context["citation"])
        return paper_html(template, docket, self.day, **context, **more)

    def _as_officers(self, citation: str) -> dict[str, Any]:
        """Return the context of an officer's ruling, which has a caption and states no vote."""
        is_proposal = not self.kind.officer_decides
        officer = self.attested.signature.name if self.attested else officer_of(self.kind.docket)
        citation = "Proposed Order" if is_proposal else citation
        values = {"order": citation, "docket": self.kind.docket.number}
        text = filled_stationery(self.kind.commission, self.day, values)
        opening = (
            f"This matter is before {officer}, the hearing officer assigned to this docket by the "
            f"{self.kind.commission.names.name} (the “{self.kind.commission.names.short}”), for "
            f"consideration of {full_stop(self.kind.subject)}"
        )
        return {
            "by_officer": True,
            "is_proposal": is_proposal,
            "cover": False,
            "citation": citation,
            "text": text | {"opening": opening, "rights": "", "certification": ""},
        }


def sample_order(commission: Commission, text: Boilerplate, by: User) -> bytes:
    """Render a constructed order and customer notice, to preview a letterhead and boilerplate."""
    today = commission.today()
    number = example_number(commission, today.year, 0)
    docket = Docket(commission=commission, number=number, caption="A constructed example")
    kind = free_form.FreeForm(Matter(docket=docket), free_form.Terms("", "a constructed petition"))
    body = "# Findings\nThe reasons for an order appear here.[[This is a sample footnote.]]"
    words = Words("Order granting a petition", body, (Paragraph("The petition is granted."),))
    panel = listed(holders(commission, Role.COMMISSIONER)) or by.name
    context = _context(Wording(kind, words, today), _UNNUMBERED, text, long_date(today), panel)
    notice = Notice("Your rates are changing", ["The changes to a bill appear here."], "")
    pages = (
        render_pdf(paper_html(template, docket, today, **context, draft=True, notice=notice))
        for template in ("pdf/order.html", "pdf/orders/notice.html")
    )
    return assemble([Part(list(pages))])


def _context(
    wording: Wording,
    number: str,
    text: Boilerplate | None = None,
    conference: str = "",
    panel: str = "",
) -> dict[str, Any]:
    kind, utility = wording.kind, wording.kind.docket.utility
    values = {
        "order": f"{kind.noun} No. {number}",
        "docket": kind.docket.number,
        "company": utility.name if utility else "the utility",
        "conference": conference,
        "panel": panel,
        "subject": kind.subject,
    }
    filled = filled_stationery(kind.commission, wording.day, values, text)
    return {
        "cover": filled["layout"] == "cover",
        "has_contents": len(wording.headings) >= _HEADINGS_FOR_CONTENTS,
        "kind": kind,
        "wording": wording,
        "citation": values["order"],
        "panel": panel,
        "text": filled,
    }
