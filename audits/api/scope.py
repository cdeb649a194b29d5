"""API operations on an audit's scope: additional procedures, excluded lines and the opinion."""

from dataclasses import replace
from typing import Any

from accounts.models import User
from accounts.roles import AUDIT_STAFF as STAFF
from audits import scope_forms as pages
from audits.api.resources import DROP, HAND_WORK
from audits.api.shapes import DRAFT, FINDING, STAFF_SECTION
from audits.dropping import drop_line, lines_of, restore_line
from audits.forms import ReplyForm
from audits.hand_work import record_work, remove_work, reword_scope
from audits.models import Audit, Finding
from audits.progress import Progress
from audits.responses import reply_to_response
from common.api.inputs import Input
from common.web.forms import MonthField


class HandWorkForm(pages.HandWorkForm):
    first_month = MonthField(label="First month supported", required=False)  # type: ignore[assignment]
    last_month = MonthField(label="Last month supported", required=False)  # type: ignore[assignment]


def _untested(audit: Audit, user: User) -> dict[str, Any]:
    progress = Progress(audit)
    run, coverage = progress.finished_run(), progress.scope.coverage
    return {"untested": coverage.untested if coverage else [], "months": run.result.months}


def _lines(finding: Finding, user: User) -> dict[str, Any]:
    return {"lines": lines_of(finding, Progress(finding.audit).finished_run().result)}


_operations = [
    DRAFT.act(
        "work/",
        "Record an additional procedure",
        STAFF,
        record_work,
        Input(HandWorkForm, _untested, optional=("done_on",)),
        gives=HAND_WORK,
        note="Each of `supports` is the `choice` of an amount in the draft's `untested`.",
    ),
    HAND_WORK.read("Read an additional procedure"),
    HAND_WORK.remove("Remove an additional procedure", STAFF, remove_work),
    FINDING.act(
        "drop/",
        "Exclude a line from a finding",
        STAFF,
        drop_line,
        Input(pages.DropForm, _lines),
        note="`line` is one of the finding's `lines` in the draft.",
    ),
    DROP.read("Read an excluded line"),
    DROP.remove("Restore an excluded line", STAFF, restore_line),
    FINDING.act("reply/", "Reply to a disagreement", STAFF, reply_to_response, ReplyForm),
    DRAFT.act(
        "opinion/",
        "Edit the scope and the opinion",
        STAFF,
        reword_scope,
        pages.OpinionForm,
        note="`version` is the draft's `opinion_version`. A blank passage uses the standard "
        "wording.",
    ),
]
operations = [replace(each, section=STAFF_SECTION) for each in _operations]
