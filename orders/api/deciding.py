"""The API's operations for drafting an order, assigning its panel, voting and issuing it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.http import FileResponse

from accounts.api.resources import CLERK, COMMISSIONER
from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF
from common.api import filters
from common.api.fields import Rows
from common.api.inputs import Input
from common.api.operations import Operation
from common.pdf.rendering import PDF
from common.refusals import Refused
from common.web.downloads import download
from common.web.forms import DayField, ProseField, VersionedForm
from dockets.api.reading import in_docket
from dockets.api.resources import DOCKET, ENTRY
from dockets.intake import Received
from dockets.models import Docket
from orders import conferences, drafts, panels, voting
from orders.api.matters import MATTER, SECTION, ListedMatterShape
from orders.api.procedure import FORMS
from orders.api.public import ORDER
from orders.authority import AUTHORS, ISSUERS, READERS
from orders.forms.deciding import OpinionForm, PanelForm, VoteForm
from orders.forms.drafting import AttachmentForm, DraftForm, vouching_field
from orders.forms.rulings import LONGEST_REASON
from orders.issuing import issue_order
from orders.kinds import KINDS
from orders.kinds.audit_report import AuditReport
from orders.kinds.base import Kind, TermsForm
from orders.models import Matter, Vote
from orders.order_text import OrderText
from orders.proposed_orders import enter_proposed_order
from orders.questions import Disposition, Ruling
from orders.rulings import propose_rulings
from orders.words import Owner, Paragraph, Words


class ParagraphForm(forms.Form):
    text = ProseField(max_length=10_000)
    owner = forms.ChoiceField(label="The responsible party", choices=Owner, required=False)
    days = forms.IntegerField(min_value=1, max_value=3660, required=False)
    was = forms.IntegerField(
        label="The paragraph's number in the version being edited, which preserves its effect",
        min_value=1,
        required=False,
    )


class WordsForm(VersionedForm):
    title = DraftForm.base_fields["title"]
    body = DraftForm.base_fields["body"]
    paragraphs = Rows(ParagraphForm)
    vouched = vouching_field()


class SeatVoteForm(forms.Form):
    seat = forms.IntegerField()
    choice = forms.TypedChoiceField(choices=Vote.Choice, coerce=Vote.Choice)


class RollCallForm(VersionedForm):
    taken_on = DayField(label="Date of the vote")
    votes = Rows(SeatVoteForm)


class RulingForm(forms.Form):
    question = forms.CharField(label="The `key` of one of the matter's questions", max_length=100)
    disposition = forms.TypedChoiceField(choices=Disposition, coerce=Disposition)
    reason = ProseField(max_length=LONGEST_REASON)


class RulingListForm(VersionedForm):
    rulings = Rows(RulingForm)
    vouched = vouching_field()


class DetachForm(forms.Form):
    sha256 = forms.CharField(max_length=64)


def _revise(matter: Matter, title: str, body: str, paragraphs: list[Any], **more: Any) -> None:
    began = matter.drafts.filter(version=more["version"]).first() or matter.draft
    unused = dict(enumerate(began.words.paragraphs, start=1))
    written = []
    for row in paragraphs:
        was = row.pop("was")
        if not (earlier := unused.pop(was, None) if was else Paragraph("")):
            raise Refused(f"There is no paragraph {was}, or it is used twice.", field="paragraphs")
        row["owner"] = earlier.owner if earlier.essential else row["owner"]
        written.append(replace(earlier, **row))
    drafts.revise_draft(matter, Words(title, body, tuple(written)), **more)


def _rule(matter: Matter, rulings: list[dict[str, Any]], **more: Any) -> None:
    propose_rulings(matter, [Ruling(**row) for row in rulings], **more)


def _attach(matter: Matter, title: str, file: Received, by: User) -> None:
    drafts.attach_to_draft(matter, title=title, pdf=file.file.read(), by=by)


def _move_up(matter: Matter, by: User) -> None:
    if not matter.panel:
        raise Refused("This matter is not on an agenda.")
    conferences.move_up(matter.panel.conference, matter, by=by)


def _roll_call(matter: Matter, votes: list[dict[str, Any]], **more: Any) -> None:
    choices = {row["seat"]: row["choice"] for row in votes}
    if len(choices) < len(votes):
        raise Refused("Send only one vote for each seat.", field="votes")
    voting.record_votes(matter, choices, **more)


def _preview(matter: Matter, user: User) -> FileResponse:
    name = f"{matter.docket.number}-draft-order-{matter.draft.version}.pdf"
    return download(OrderText(matter, draft=matter.draft).pdf(), name, PDF)


def _terms(kind: type[Kind[Any]]) -> Iterator[Operation]:
    """Yield the operations that draft and change one kind of order, which has its own terms."""

    def of_docket(docket: Docket, user: User) -> dict[str, Any]:
        if not kind.offered_in(docket):
            raise Refused(f"This type of order does not apply to anything in {docket}.")
        return {"docket": docket, "matter": None}

    def of_matter(matter: Matter, user: User) -> dict[str, Any]:
        if matter.kind != kind.key:
            raise Refused(f"This matter's terms are at terms/{matter.kind}/.")
        return {"docket": matter.docket, "matter": matter}

    def arguments(form: TermsForm) -> dict[str, Any]:
        given = form.cleaned_data
        others = {name: given[name] for name in given.keys() & {"version", "vouched"}}
        return {"terms": kind.terms_type(**form.chosen()), **others}

    def propose(docket: Docket, **given: Any) -> Matter:
        return drafts.propose_order(docket, kind, **given)

    name, vouched = kind.label[0].lower() + kind.label[1:], {"vouched": vouching_field()}
    form = FORMS.get(kind.key, kind.form)
    if kind is not AuditReport:  # Filing the report drafts that one.
        takes = Input(form, of_docket, arguments, extra=vouched)
        tail = f"matters/{kind.key}/"
        yield DOCKET.act(tail, f"Draft {name}", AUTHORS, propose, takes, gives=MATTER)
    takes = Input(form, of_matter, arguments, extra=vouched | VersionedForm.base_fields)
    yield MATTER.act(f"terms/{kind.key}/", f"Change {name}", AUTHORS, drafts.change_terms, takes)


_PANEL = Input(PanelForm, lambda matter, user: {"commission": matter.docket.commission})

operations = [
    MATTER.listing(
        "matters/",
        "List matters",
        in_docket() | filters.days("panel__conference__held_on", "conference"),
        shape=ListedMatterShape,
        note="Commissioners, the clerk and the audit staff see the panel's matters. "
        "A hearing officer sees the officer's own drafts.",
    ),
    MATTER.read("Read a matter"),
    MATTER.download("preview/", "Preview an order", _preview, roles=READERS, throttle="act"),
    MATTER.act(
        "panel/",
        "Assign a panel",
        CLERK,
        panels.assign_panel,
        _PANEL,
        note="Identify each commissioner by the `person` of their appointment.",
    ),
    MATTER.act("move-up/", "Move a matter up its agenda", CLERK, _move_up),
    MATTER.act("take-off/", "Take a matter off its agenda", CLERK, panels.take_off_agenda),
    MATTER.act(
        "vote/",
        "Vote",
        COMMISSIONER,
        voting.cast_vote,
        VoteForm,
        note="Send the `version` that you read, so that your vote is not applied to a later one.",
    ),
    MATTER.act("opinion/", "Write an opinion", COMMISSIONER, voting.add_opinion, OpinionForm),
    MATTER.act("roll-call/", "Record a roll-call vote", CLERK, _roll_call, RollCallForm),
    MATTER.act("issue/", "Issue the order", ISSUERS, issue_order, gives=ORDER, section=SECTION),
    MATTER.act(
        "propose/",
        "Enter a proposed order",
        (Role.HEARING_OFFICER,),
        enter_proposed_order,
        gives=ENTRY,
        section=SECTION,
    ),
    MATTER.act("draft/", "Edit a draft order", AUTHORS, _revise, WordsForm),
    MATTER.act(
        "rulings/",
        "Propose rulings",
        AUDIT_STAFF,
        _rule,
        RulingListForm,
        note="The order cannot issue until each of the matter's `questions` has a ruling.",
    ),
    MATTER.act("regenerate/", "Go back to the generated text", AUTHORS, drafts.regenerate_draft),
    MATTER.act("attach/", "Attach a PDF to a draft order", AUTHORS, _attach, AttachmentForm),
    MATTER.act("detach/", "Remove an attachment", AUTHORS, drafts.detach_from_draft, DetachForm),
    MATTER.act("withdraw/", "Withdraw a matter", AUTHORS, drafts.withdraw_matter),
    *(operation for kind in KINDS.values() for operation in _terms(kind)),
]
