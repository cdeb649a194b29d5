"""Sorts a division's invoices into its sub-accounts and months, each invoice once."""

from collections.abc import Iterable, Sequence
from datetime import date

from common.spreadsheets.text import words
from common.wording import listed_months
from ratemaking.aca.definitions.account import name_key
from ratemaking.aca.inputs import Account, AuditInputs, Invoice


def invoices_of(
    account: Account, inputs: AuditInputs
) -> tuple[dict[date, list[Invoice]], list[str]]:
    """Find the invoices that test each month of an account, and the notes on them."""
    listed = [each for each in inputs.invoices if each.division == account.division]
    if not account.name:
        return by_month(listed, inputs.ledger.months)
    own = (each for each in listed if _owner(each, inputs) == name_key(account.name))
    covered, notes = by_month(own, inputs.ledger.months)
    if unclear := unapportioned(account, inputs):
        notes.append(
            f"Some invoices of {listed_months(unclear)} do not identify a sub-account, so they "
            "cannot be compared with this sub-account's cost."
        )
    return {month: each for month, each in covered.items() if month not in unclear}, notes


def unapportioned(account: Account, inputs: AuditInputs) -> dict[date, list[Invoice]]:
    """Find all of the division's invoices in each month where one has no known sub-account."""
    listed = [each for each in inputs.invoices if each.division == account.division]
    unclear = {each.month for each in listed if not _owner(each, inputs)}
    covered, _ = by_month(listed, inputs.ledger.months)
    return {month: each for month, each in covered.items() if month in unclear}


def by_month(
    invoices: Iterable[Invoice], months: Sequence[date]
) -> tuple[dict[date, list[Invoice]], list[str]]:
    """Sort invoices into the months that the list covers, and return any notes on them.

    A list covers the months from its first to its last. Between them, a month without invoices has
    no support for its cost; outside them, it goes untested.
    """
    listed = sorted(invoices, key=lambda invoice: invoice.month)
    if not listed:
        return {}, []
    covered: dict[date, list[Invoice]] = {
        month: [] for month in months if listed[0].month <= month <= listed[-1].month
    }
    seen: set[tuple[object, ...]] = set()
    repeated, outside = set(), set()
    for each in listed:
        # An invoice may have a line for each kind of charge, and two lines may be equal.
        names = (_folded(text) for text in (each.supplier, each.number, each.kind, each.account))
        identity = (*names, each.amount.value)
        if each.month not in covered:
            outside.add(each.month)
        elif identity in seen:
            repeated.add(each.month)
        else:
            covered[each.month].append(each)
        seen.add(identity)

    notes = []
    if repeated:
        notes.append(
            f"An invoice is listed again in {listed_months(repeated)}. The audit counts it once."
        )
    if outside:
        notes.append(f"Invoices of {listed_months(outside)} are outside the audit period.")
    return covered, notes


def _owner(invoice: Invoice, inputs: AuditInputs) -> str:
    """The `name_key` of the sub-account that an invoice supports, or blank if nothing says."""
    defined = inputs.definition.accounts if inputs.definition else ()
    kept = (each for each in inputs.ledger.accounts if each.division == invoice.division)
    kinds = {name_key(each.name): set[str]() for each in kept}
    kinds |= {name_key(each.name): set(map(name_key, each.invoice_kinds)) for each in defined}
    if named := name_key(invoice.account):
        return named if named in kinds else ""
    if not (kind := name_key(invoice.kind)):
        return ""
    if owners := [name for name, own in kinds.items() if kind in own] or kinds.keys() & {kind}:
        return next(iter(owners))
    rest = [name for name, own in kinds.items() if not own]
    return rest[0] if len(rest) == 1 and len(kinds) > 1 else ""


def _folded(text: str) -> tuple[str, ...]:
    return tuple(words(text)) or (text,)
