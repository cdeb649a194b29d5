"""API operations for reading audits, and for a utility's acts before and during an audit."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet

from accounts.api.figures import StepShape
from accounts.api.resources import FILER
from accounts.api.shapes import UTILITY
from accounts.models import Commission, User
from accounts.roles import Viewer
from audits.api.results import FindingShape
from audits.api.shapes import AUDIT, CHECK, DRAFT, REQUEST, RUN, SECTION, AuditedBalanceShape
from audits.balances import balances_visible_to
from audits.data_requests import answer_request
from audits.forms import DataAnswerForm
from audits.links import is_party
from audits.models import Audit, AuditedBalance, DataRequest, Precheck
from audits.prechecks import start_precheck
from audits.progress import Item, Progress
from audits.responses import Answer, findings_to_answer, respond
from common.api.export import Table
from common.api.fields import Rows
from common.api.inputs import Input
from common.api.paging import in_batches
from common.api.tables import answering, with_answers
from common.refusals import Refused
from common.web.forms import ProseField, YesNoField
from dockets.api.reading import in_docket
from filings.aca.api.shapes import LEDGER
from filings.aca.enclosures import Papers
from filings.aca.models import LedgerUpload


class AnswerForm(forms.Form):
    sending = forms.IntegerField(label="The finding's `sending`")
    agrees = YesNoField(yes="Agrees", no="Disagrees")
    text = ProseField(
        label="Required if the company disagrees. The report quotes it verbatim", required=False
    )


class ResponsesForm(forms.Form):
    responses = Rows(AnswerForm, label="One response for each finding")


def jobs(viewer: Viewer) -> list[QuerySet]:
    """List the querysets of the audit jobs whose progress the viewer may read."""
    return [DRAFT.rows(viewer).values("job"), CHECK.rows(viewer).values("job")]


def _findings(audit: Audit, viewer: Viewer) -> list[Item]:
    """List the findings as they were sent or filed. Staff's unsent drafts are never included."""
    progress = Progress(audit)
    if audit.is_reported:
        return progress.items_as_sent(audit.report.run)
    if not is_party(audit, viewer):  # It is reopened, and its new findings are not public yet.
        return progress.items_of(audit.reports.latest("pk"))
    return findings_to_answer(progress)


def _public_findings(commission: Commission) -> Iterator[Item]:
    reported = AUDIT.rows(AnonymousUser()).filter(docket__commission=commission)
    for audit in in_batches(reported, 100):
        yield from _findings(audit, AnonymousUser())


def _balances(commission: Commission) -> Iterator[AuditedBalance]:
    for utility in commission.utilities.all():
        yield from balances_visible_to(utility, AnonymousUser())


def _check(upload: LedgerUpload, by: User) -> Precheck:
    start_precheck(upload, by=by)
    return Precheck.objects.get(upload=upload)


def _respond(audit: Audit, responses: list[dict[str, Any]], by: User) -> None:
    answers = {row["sending"]: Answer(row["agrees"], row["text"]) for row in responses}
    if len(answers) < len(responses):
        raise Refused("Respond to each finding once.", field="responses")
    try:
        respond(audit, answers, by=by)
    except Refused as refusal:
        places = {f"text-{pk}": f"responses.{n}.text" for n, pk in enumerate(answers)}
        refusal.field = places.get(refusal.field or "")
        raise


def _answer(asked: DataRequest, text: str, papers: Papers, answers: Any, by: User) -> None:
    answering(
        answers,
        lambda said: answer_request(asked, text=text, papers=replace(papers, replies=said), by=by),
    )


def _data_answer(form: DataAnswerForm) -> dict[str, Any]:
    return {"text": form.cleaned_data["text"], "papers": form.papers()}


operations = [
    LEDGER.act(
        "check/",
        "Check a ledger",
        FILER,
        _check,
        gives=CHECK,
        note="This runs the audit's tests as a job. Poll the check until the job is done.",
    ),
    CHECK.read("Read a ledger's check"),
    AUDIT.listing("audits/", "List audits", in_docket()),
    AUDIT.read("Read an audit"),
    AUDIT.view(
        "findings/",
        "List an audit's findings",
        FindingShape,
        _findings,
        many=True,
        note="The company can read findings once they are sent. They become public when the "
        "report is filed.",
    ),
    AUDIT.act("response/", "Respond to findings", FILER, _respond, ResponsesForm),
    RUN.siblings("runs/", "List an audit's runs", "-number"),
    RUN.read("Read a run"),
    RUN.view(
        "steps/",
        "Trace a run's figures",
        StepShape,
        lambda run, viewer: run.result.workpaper.steps.values(),
        many=True,
    ),
    REQUEST.act(
        "answers/",
        "Answer a data request",
        FILER,
        _answer,
        with_answers(Input(DataAnswerForm, arguments=_data_answer, without=("objection",))),
        note="Use this for a data request in an audit. The answer may include invoices and a bill "
        "register.",
    ),
    UTILITY.view(
        "audited-balances/",
        "List audited balances",
        AuditedBalanceShape,
        balances_visible_to,
        many=True,
        section=SECTION,
    ),
]

tables = [
    AUDIT.table("audits"),
    Table("findings", FindingShape, _public_findings),
    RUN.table("runs", batch=20),
    Table("audited_balances", AuditedBalanceShape, _balances),
]
