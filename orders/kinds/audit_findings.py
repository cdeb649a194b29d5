"""The paragraphs and fields with which an order recites each finding of an audit report."""

from collections.abc import Iterator, Sequence

from audits.account_names import phrase_of
from audits.bill_tables import bill_totals
from audits.narration import clause_of, shared_systems
from audits.progress import Item
from audits.statements import months_off_tariff, rate_authority, tariff_lag
from common.months import month_name
from common.wording import full_stop, listed, listed_months, ordinal, with_article
from orders.kinds.audit_basis import OnReport
from orders.kinds.audit_outcomes import Outcome
from ratemaking.aca.billing import rate_names
from ratemaking.aca.explanations import in_sentence
from ratemaking.aca.results import AuditResult, Kind
from ratemaking.notation import shown

# A longer objection or reply is left to the report, which prints it whole.
_LONGEST_QUOTATION = 600
_MOST_MONTHS_RECITED = 3


def paragraphs(kind: OnReport) -> Iterator[str]:
    """Write a paragraph for each finding, ending with the panel's disposition of it.

    The paragraph is the same whatever the panel decides, so an edited one still follows the terms.
    """
    rulings = {question.key: f" {{{question.field}}}" for question in kind.questions}
    for item in kind.items:
        name = f"finding {item.number}"
        if _clause(item, kind):
            opening = f"{{{name} opening}} {{{name} clause}}"
            if item.statement.amount:
                opening += f", which {{{name} effect}}."
            elif item.finding.kind == Kind.BILLING and item.finding.amount_when_edited is None:
                opening += "."  # Its particulars say why it is non-monetary.
            else:
                opening += f". That finding {{{name} effect}}."
        else:
            opening = (
                f"The {_place(item, kind)} finding, which {{{name} effect}}, is stated as "
                f"follows: “{{{name}}}”"
            )
        particulars = f" {{{name} particulars}}" * bool(_particulars(item, kind))
        ruling = rulings.get(f"finding-{item.number}", "")
        recomputed = f" {{{name} as recomputed}}" * (item.finding.kind == Kind.INTEREST)
        yield f"{opening}{particulars} {{{name} position}}{ruling}{recomputed}"


def fields(kind: OnReport) -> dict[str, str]:
    """Return each finding's fields. A finding that is not upheld is recited as staff's view."""
    return {
        f"finding {each.item.number} {part}".strip(): text
        for each in kind.outcomes
        for part, text in _parts(each, kind).items()
    }


def _parts(outcome: Outcome, kind: OnReport) -> dict[str, str]:
    item, place = outcome.item, _place(outcome.item, kind)
    contended = f"In its {place} finding, Staff contended that"
    return {
        "": item.statement.exception,
        "opening": f"The {place} finding is that" if outcome.is_upheld else contended,
        "clause": _clause(item, kind),
        "effect": outcome.effect_as_reported,
        "particulars": _particulars(item, kind, is_upheld=outcome.is_upheld),
        "discussion": _opening_of(item),
        "position": _position(item),
        "as recomputed": _as_recomputed(outcome, kind),
    }


def _place(item: Item, kind: OnReport) -> str:
    return ordinal(item.number) if len(kind.items) > 1 else "sole"


def _named(items: Sequence[Item]) -> str:
    """`the first finding`, `the first and third findings`."""
    return f"the {listed(ordinal(each.number) for each in items)} finding{'s' * (len(items) > 1)}"


def _clause(item: Item, kind: OnReport) -> str:
    return clause_of(item.statement.exception, kind.report.audit.filing.upload.utility)


def _as_recomputed(outcome: Outcome, kind: OnReport) -> str:
    """Explain how the rejection of other findings changes an interest finding."""
    if not outcome.is_changed:
        return ""
    rejected = [each.item for each in kind.outcomes if each.is_rejected]
    rejected = [each for each in rejected if each.statement.amount] or rejected
    source = f"interest on {_named(rejected)}, which the panel does not adopt"
    if not outcome.adopted:
        return (
            f"This finding, however, consists entirely of {source}, and it is likewise not adopted."
        )
    return (
        f"The amount of this finding, however, includes {source}. Without that interest the "
        f"finding {outcome.effect_as_adopted}, and the panel adopts it in that amount."
    )


def _opening_of(item: Item) -> str:
    """Return the first paragraph of a finding's discussion, which says where and when it arose."""
    return " ".join(item.statement.discussion.strip().partition("\n\n")[0].split())


def _particulars(item: Item, kind: OnReport, *, is_upheld: bool = True) -> str:
    """Quote what an auditor wrote, or describe a computed finding from the recalculation."""
    finding, result = item.finding, kind.report.run.result
    states = ""
    if finding.kind == Kind.ALLOCATION:
        states = shared_systems(kind.report.audit.filing.upload.utility, result, Kind.ALLOCATION)
    if not finding.kind or finding.amount_when_edited is not None:
        return f"{states} According to Staff, “{full_stop(_opening_of(item))}”".strip()
    found = Kind(finding.kind)
    if found is Kind.OPENING_BALANCE:
        names = listed(phrase_of(each) for each in result.divisions if each.finding(found))
        return f"The finding concerns the beginning balance for {names}."
    where = _where_and_when(found, result)
    if found is Kind.INTEREST:
        return _on_interest(where, kind, is_upheld)
    if found is Kind.BILLING and is_upheld:
        return _on_billing(where, result)
    subject = "the rates billed" if found is Kind.BILLING else "the entries"
    lead = "The error is in" if is_upheld else "The finding concerns"
    arose = f"{lead} {subject} for {where}." * bool(where)
    return f"{states} {arose}".strip()


def _where_and_when(found: Kind, result: AuditResult) -> str:
    """`Jellico and Byrdstown in May 2017`, with accounts that share their months together."""
    together: dict[str, list[str]] = {}
    for each in result.divisions:
        if finding := each.finding(found):
            months = months_off_tariff(each, result) if found is Kind.BILLING else finding.months
            together.setdefault(listed_months(months), []).append(phrase_of(each))
    return ", and for ".join(
        f"{listed(own)} {'from' if 'through' in when and ' and ' not in when else 'in'} {when}"
        for when, own in together.items()
        if when
    )


def _on_interest(where: str, kind: OnReport, is_upheld: bool) -> str:
    if not kind.definition.interest.accrues:
        return "Staff removed the interest from the account."
    others = [each for each in kind.items if each.statement.amount]
    others = [each for each in others if each.finding.kind != Kind.INTEREST]
    who = "The Company" if is_upheld else "In Staff's view, the Company"
    wrong_rate = f"{who} applied an incorrect interest rate for {where}. " * bool(where)
    rates = " at the prescribed rates" * bool(where)
    adjusted = f" on the balances as adjusted by {_named(others)}" * bool(others)
    return f"{wrong_rate}Staff recomputed each month's interest{rates}{adjusted}."


def _on_billing(where: str, result: AuditResult) -> str:
    lag = tariff_lag(result)
    due = "those authorized" if lag else "the tariff"
    sentences = [f"The rates billed departed from {due} for {where}."] * bool(where)
    sentences += [lag] * bool(lag)
    if len(errors := list(_rates_misbilled(result))) <= _MOST_MONTHS_RECITED:
        sentences += errors
    if (bills := bill_totals(result)) and bills["wrong"].value:
        tested, wrong, over, under = map(shown, bills.values())
        sentences.append(
            f"Of the {tested} bills tested, Staff found {wrong} to be incorrect, with customers "
            f"over-billed by {over} and under-billed by {under}."
        )
    sentences.append(
        "Because the account records what the Company actually collected, the finding is "
        "non-monetary, but billing any rate other than the approved one violates "
        f"{rate_authority(result)}."
    )
    return " ".join(sentences)


def _rates_misbilled(result: AuditResult) -> Iterator[str]:
    """Yield a sentence for each account and month that was not billed at the tariff's rates."""
    accounts = [each for each in result.divisions if months_off_tariff(each, result)]
    for each in accounts:
        for month in months_off_tariff(each, result):
            errors = []
            for rate, name in rate_names(result.definition).items():
                billed, due = (result.get(each.key, month, s, rate) for s in ("filed", "tariff"))
                if billed and due and billed.value != due.value:
                    named = with_article(f"{in_sentence(name)} rate")
                    errors.append(f"{named} of {shown(billed)} instead of {shown(due)}")
            whose = f" for {phrase_of(each)}" * (len(accounts) > 1)
            yield f"In {month_name(month)} the Company billed {listed(errors)}{whose}."


def _position(item: Item) -> str:
    if not item.response:
        return "The Company did not respond to this finding."
    if item.response.agrees:
        return "The Company agrees with this finding."
    if objection := _quotation(item.response.text):
        disputed = f"The Company disputes this finding and responds: {objection}"
    else:
        disputed = "The Company disputes this finding for the reasons set out in the report."
    if reply := _quotation(item.reply):
        return f"{disputed} Staff replies: {reply}"
    return disputed + " Staff's reply is in Section VIII of the report." * bool(item.reply)


def _quotation(text: str) -> str:
    words = " ".join(text.split())
    return f"“{full_stop(words)}”" if 0 < len(words) <= _LONGEST_QUOTATION else ""
