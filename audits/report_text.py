"""The audit report's pages, as HTML. Every figure in them is a step of the run."""

from typing import Any

from django.template.loader import render_to_string

from accounts.definitions import definition_of
from audits import narration
from audits.balances import superseded_by
from audits.completion import completed_on
from audits.definitions.reading import Stated
from audits.live_figures import with_figures
from audits.periods import breaks_of
from audits.preliminary import recital, resolved_findings, withdrawal_recitals
from audits.progress import Item, Progress
from audits.provenance import RunInputs
from audits.statements import effect_of
from audits.summaries import Summary
from common.months import add_months, last_day
from common.wording import counted, listed
from dockets.models import Contact
from dockets.papers import Signature, paper_context
from ratemaking.aca.results import TENNESSEE, AuditResult, Kind


def report_pages(
    progress: Progress, signature: Signature, recipients: list[Contact], *, draft: bool = False
) -> str:
    """Render the notice of filing and the audit report as HTML."""
    audit, run, items = progress.audit, progress.finished_run(), progress.items
    commission, upload = audit.docket.commission, audit.filing.upload
    today, summary = commission.today(), Summary(run.result)
    stated = Stated(definition_of(upload.utility, upload.starts_on), commission, today)
    sendings = [item.sent for item in items if item.sent]
    responses = [item.response for item in items if item.response]
    staff = [audit.assignee, *(each.sent_by for each in sendings)]
    told = withdrawal_recitals(run)

    context: dict[str, Any] = {
        "audit": audit,
        "filing": audit.filing.original,
        "amendments": narration.amendments(audit.filing),
        "withdrawal": narration.withdrawal(
            audit.reports.filter(current_for=None).order_by("pk").last()
        ),
        "completed_on": completed_on(progress),
        "net_change": narration.net_effect(summary),
        "shared_systems": narration.shared_systems(upload.utility, run.result),
        "misallocated": narration.shared_systems(upload.utility, run.result, Kind.ALLOCATION),
        "upload": upload,
        "utility": upload.utility,
        "summary": summary,
        "items": items,
        "scope": progress.scope,
        "breaks": breaks_of(audit),
        "superseded": superseded_by(audit),
        "withdrawals": [(each, told.get(each.pk)) for each in progress.withdrawals_to_report],
        "resolved": recital(resolved_findings(run)),
        "billing_withdrawn": any(each.kind == Kind.BILLING for each in progress.withdrawals),
        "inputs": RunInputs(run),
        "requests": audit.data_requests.not_withdrawn().count(),
        "tally": tally(items),
        "net_effect": effect_of(summary.combined.net_findings.value),
        "stated": stated,
        "refund_name": stated.definition.words.refund_name,
        "text": stated.text,
        "words": summary.words,
        "unit": run.result.unit or commission.profile.volume_unit,
        "arithmetic": _arithmetic(run.result),
        "states_balance": "ending" not in upload.ledger.accounts[0].unstated,
        "further": with_figures(audit.further_recommendations, run.result.workpaper),
        "sent_on": max((each.sent_on for each in sendings), default=None),
        "responded_on": max((each.given_on for each in responses), default=None),
        "auditors": list(dict.fromkeys([*(each.name for each in staff if each), signature.name])),
        "next_period_ends": last_day(add_months(upload.ends_on, 12)),
        "all_months": len(summary.divisions) * len(run.result.months),
        "signature": signature,
        "draft": draft,
        "recipients": recipients,
    }
    return render_to_string("pdf/report/pages.html", paper_context(audit.docket, today) | context)


def _arithmetic(result: AuditResult) -> list[str]:
    """How the audit computed. The text that comes with Tennessee's rule says this already."""
    definition = result.definition
    own = (definition.lines, definition.interest, definition.factor.divisor)
    if own == (TENNESSEE.lines, TENNESSEE.interest, TENNESSEE.factor.divisor):
        return []
    return list(filter(None, (result.balance_rule, result.interest_rule, result.factor_rule)))


def tally(items: list[Item]) -> str:
    """Count findings in words, as in `one monetary finding and one non-monetary finding`."""
    monetary = sum(bool(item.statement.amount) for item in items)
    if monetary == len(items):
        return counted(monetary, "finding")
    counts = {"monetary finding": monetary, "non-monetary finding": len(items) - monetary}
    return listed(counted(count, noun) for noun, count in counts.items() if count)
