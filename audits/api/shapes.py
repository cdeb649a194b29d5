"""The shapes in which audits, their runs and their correspondence are sent."""

from typing import Any

from audits.api.resources import AUDIT as AUDIT
from audits.api.resources import CHECK as CHECK
from audits.api.resources import DRAFT as DRAFT
from audits.api.resources import FINDING as FINDING
from audits.api.resources import RUN as RUN
from audits.api.resources import SECTION as SECTION
from audits.api.resources import STAFF_SECTION as STAFF_SECTION
from audits.api.results import ResponseShape, ResultShape, StatementShape
from audits.api.scope_shapes import DroppedLineShape, HandWorkShape, UntestedAmountShape
from audits.approval import doubts, obstacles
from audits.dropping import lines_of
from audits.models import Approval, Audit, Precheck
from audits.prechecks import foreseen, is_stale
from audits.progress import Item, Progress, Stage
from common.api.shapes import (
    Day,
    Figure,
    Flag,
    Instant,
    JobShape,
    Month,
    OneOf,
    Shape,
    Text,
    Texts,
    Whole,
    page_link,
)
from dockets.api.resources import ENTRY
from dockets.discovery.api import REQUEST as REQUEST
from dockets.discovery.api import DataAnswerShape as DataAnswerShape
from dockets.discovery.api import DataRequestShape as DataRequestShape


@AUDIT.shown_as
class AuditShape(Shape):
    """An audit of a deferred account. The public sees it once its report is filed."""

    url = AUDIT.link()
    page = page_link()
    commission = Text(source="docket.commission.slug")
    docket = Text(source="docket.number")
    utility = Text(source="docket.utility.slug")
    starts_on = Day(source="filing.upload.starts_on")
    ends_on = Day(source="filing.upload.ends_on")
    report = ENTRY.link(source="report.entry", allow_null=True)
    findings = AUDIT.link("findings/")
    runs = AUDIT.link("runs/")


@RUN.shown_as
class RunShape(Shape):
    """One recalculation of an audited account."""

    url = RUN.link()
    commission = Text(source="audit.docket.commission.slug")
    docket = Text(source="audit.docket.number")
    number = Whole()
    finished_at = Instant()
    is_variation = Flag(help_text="True if the run omits findings that an order rejects.")
    result = ResultShape()
    steps = RUN.link("steps/")


@FINDING.shown_as
class DraftFindingShape(Shape):
    """Staff's draft of a finding. Its text refers to figures by fields such as {jellico.factor}."""

    url = FINDING.link()
    id = Whole()
    version = Whole()
    kind = Text(help_text="Blank for an auditor's own finding.")
    title = Text()
    exception = Text()
    discussion = Text()
    division = Text(source="division.name", allow_null=True)
    account = Text(help_text="The sub-account. Blank if there are none.")
    month = Month(allow_null=True)
    amount = Figure(allow_null=True, help_text="The amount of an auditor's own finding.")
    withdrawn_because = Text()
    review_because = Text(help_text="The inputs that have changed, if the finding needs review.")


class ItemShape(StatementShape):
    draft = DraftFindingShape(source="finding")
    sent_on = Day(
        source="sent.sent_on",
        allow_null=True,
        help_text="Null if the current text has not been sent.",
    )
    response = ResponseShape(allow_null=True)
    reply = Text(help_text="Staff's reply to a disagreement.")
    lines = Texts(source="droppable", help_text="The lines that can be excluded.")

    def to_representation(self, instance: Item) -> Any:
        lines = lines_of(instance.finding, instance.run.result) if instance.run else {}
        named = ("number", "finding", "statement", "sent", "response", "reply")
        facts = {name: getattr(instance, name) for name in named}
        return super().to_representation(facts | {"droppable": list(lines.values())})


class DoubtShape(Shape):
    """A typed figure that does not match any figure in the audit."""

    where = Text()
    typed = Text(source="mismatch.typed")
    message = Text(source="mismatch")


@DRAFT.shown_as
class AuditDraftShape(Shape):
    """Staff's working draft of an audit."""

    url = DRAFT.link(source="audit")
    stage = OneOf([stage.name.lower() for stage in Stage])
    job = JobShape(source="audit.job", allow_null=True)
    assignee = Whole(source="audit.assignee_id", allow_null=True)
    run = RUN.link(source="progress.run", allow_null=True)
    findings = ItemShape(source="progress.items", many=True)
    withdrawn = DraftFindingShape(source="progress.withdrawals", many=True)
    untested = UntestedAmountShape(many=True)
    hand_work = HandWorkShape(many=True)
    dropped = DroppedLineShape(many=True)
    scope = Text(source="words.introduction", allow_null=True)
    opinion = Text(source="words.opinion", allow_null=True)
    opinion_version = Whole(source="words.own_wording.version", allow_null=True)
    billing_month = Month(source="audit.billing_month", allow_null=True)
    obstacles = Texts(help_text="The reasons why the report cannot yet be approved or filed.")
    doubts = DoubtShape(many=True)
    review = OneOf(Approval.Step.values, source="progress.review.step", allow_null=True)
    fingerprint = Text(source="progress.fingerprint", help_text="Changes whenever the report does.")

    def to_representation(self, instance: Audit) -> Any:
        progress = Progress(instance)
        is_open = progress.stage is not Stage.REPORTED
        scope = progress.scope if progress.run else None
        return super().to_representation(
            {
                "audit": instance,
                "progress": progress,
                "stage": progress.stage.name.lower(),
                "obstacles": obstacles(progress) if is_open else [],
                "doubts": doubts(progress),
                "words": scope,
                "untested": scope.coverage.untested if scope and scope.coverage else [],
                "hand_work": [each.work for each in scope.work] if scope else [],
                "dropped": [each.drop for each in scope.dropped] if scope else [],
            }
        )


@CHECK.shown_as
class CheckShape(Shape):
    """The results of the audit's tests on a draft ledger. Staff cannot see them."""

    url = CHECK.link(source="check")
    job = JobShape(source="check.job")
    is_stale = Flag(help_text="True if the draft's files have changed since the check.")
    result = ResultShape(allow_null=True, help_text="Null until the job is done.")
    findings = StatementShape(many=True)

    def to_representation(self, instance: Precheck) -> Any:
        result = instance.result if instance.packed_result else None
        return super().to_representation(
            {
                "check": instance,
                "is_stale": bool(result) and is_stale(instance),
                "result": result,
                "findings": foreseen(result) if result else [],
            }
        )


class AuditedBalanceShape(Shape):
    """A division's balance as established by an order or a prior audit."""

    utility = Text(source="division.utility.slug")
    division = Text(source="division.name")
    account = Text(help_text="The sub-account. Blank for the whole account.")
    as_of = Day()
    balance = Figure(source="value")
    citation = Text()
