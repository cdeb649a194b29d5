"""The fields of an order on an audit report.

A balance is one field with its direction, such as `an over-collection of $75.48`, so that an edit
cannot separate the two. Users' text is also a field, so it is never interpreted as markup.
"""

from audits.balances import described
from audits.charges import Charge
from audits.directions import a_balance, adjustment_of, interest_of
from audits.narration import amendments, net_effect, withdrawal
from audits.preliminary import preliminary_findings, recital
from audits.report_text import tally
from audits.scope import AuditScope
from audits.time_limit import TimeLimit
from common.months import month_name
from common.wording import full_stop, listed, long_date
from orders.kinds import audit_findings
from orders.kinds.audit_basis import OnReport
from ratemaking.aca.definitions import RECOVERED
from ratemaking.aca.explanations import in_sentence


def fields(kind: OnReport) -> dict[str, str]:
    """Return the value of each field. Saved drafts use them by name, so none may be removed."""
    report, audit = kind.report, kind.report.audit
    completed = report.completed_on
    return {
        "date of filing": long_date(audit.filing.original.filed_on),
        "amendments": amendments(audit.filing),
        **({"date of completion": long_date(completed)} if completed else {}),
        "date of report": long_date(report.filed_on),
        "earlier report": withdrawal(report.supersedes),
        "start of period": long_date(audit.filing.upload.starts_on),
        "end of period": long_date(audit.filing.upload.ends_on),
        "billing month": month_name(kind.billing_month),
        "recommended month": month_name(audit.billing_month or kind.billing_month),
        "time for the audit": _time_allowed(kind),
        "gaps and overlaps": " ".join(each.sentence for each in kind.breaks),
        "superseded balances": described(kind.superseded),
        "number of findings": tally(kind.items),
        "opinion of staff": _opinion(kind),
        # Without it, an edited text that still speaks of a rejection cannot be saved.
        **({"rejected findings": kind.rejected} if kind.rejected else {}),
        "preliminary findings": recital(preliminary_findings(report.run)),
        "unit": kind.unit,
        **{f"{line} line": label for line, label in line_names(kind).items()},
        **_balances(kind),
        **audit_findings.fields(kind),
    }


def line_names(kind: OnReport) -> dict[str, str]:
    """Name the lines that moved the balance, as a sentence would."""
    labels, moved = kind.run.result.line_labels, list(kind.summary.combined.lines)[1:-1]
    names = {line: in_sentence(labels[line]) for line in moved}
    return names | {RECOVERED: "recoveries from customers"}


def _balances(kind: OnReport) -> dict[str, str]:
    summary, lines = kind.summary, kind.summary.combined.lines
    values = {
        "filed beginning balance": a_balance(lines["beginning"].filed.value),
        "filed ending balance": a_balance(lines["ending"].filed.value),
        "effect of the findings": net_effect(kind.reported, is_made=not kind.rejected),
        "effect of the adopted findings": net_effect(summary),
        "audited balance": a_balance(lines["ending"].audited.value),
    }
    if "interest" in lines:
        values["filed interest"] = interest_of(lines["interest"].filed.value)
    for each in summary.divisions:
        values |= {
            f"{each.key} name": each.in_prose,
            f"{each.key} filed balance": a_balance(each.ending.filed.value),
            f"{each.key} audited balance": a_balance(each.ending.audited.value),
            f"{each.key} adjustment": adjustment_of(each.factor, kind.unit),
        }
        values |= {f"{each.key} payers": each.payers} if each.payers else {}
    for charge in summary.class_charges:
        values[f"{charge.factor.key} class"] = _who(charge, kind)
        values[f"{charge.factor.key} adjustment"] = adjustment_of(charge.factor, kind.unit)
    return values


def _opinion(kind: OnReport) -> str:
    """Return staff's opinion with its scope limitation, as one field so that edits keep both."""
    findings = [item.statement for item in kind.items]
    reported, adopted = AuditScope(kind.report.run, findings), AuditScope(kind.run, findings)
    opinion = " ".join(reported.opinion.split())
    if reported.own_wording.opinion:
        opinion = f"Staff states its opinion as follows: “{full_stop(opinion)}”"
    return f"{adopted.limitation} {opinion}".strip()


def _who(charge: Charge, kind: OnReport) -> str:
    return charge.customers + f" in {charge.division}" * kind.summary.has_several_divisions


def _time_allowed(kind: OnReport) -> str:
    audit = kind.report.audit
    deadline, extensions = audit.filing.deadline, []
    for extension in deadline.extensions.select_related("entry"):
        entry = extension.entry
        assert entry, "The audit's deadline is public, so each extension has an entry."
        day, due = long_date(entry.filed_on), long_date(extension.due)
        if entry.kind == entry.Kind.ORDER:
            extensions.append(f"to {due} by an order of {day}")
        else:
            extensions.append(f"to {due} by mutual consent, recorded in a memorandum of {day}")
    due = long_date(deadline.original_due)
    if extensions:
        said = [
            f"The deadline for a decision, originally {due}, was extended {listed(extensions)}."
        ]
    else:
        tense = "was" if deadline.original_due < kind.commission.today() else "is"
        said = [f"The deadline for a decision on the audit {tense} {due}."]
    if audit.notice:
        day = long_date(audit.notice.filed_on)
        said.append(
            f"Written notice that the account is not deemed in compliance was given on {day}."
        )
    return " ".join([*said, TimeLimit(audit).sentence]).strip()
