"""Reading a ledger under the definition of its period, and whether it still fits a later one."""

from collections.abc import Callable, Iterator

from accounts.definitions import DivisionAccount, definition_of, definitions_of
from accounts.models import Utility
from common.refusals import Refused
from common.spreadsheets import TableError
from common.wording import listed
from filings.aca.models import AcaFiling, LedgerUpload
from ratemaking.aca.definitions import Definition
from ratemaking.aca.inputs import Ledger


def read_under_its_definition(
    utility: Utility, read: Callable[[Definition], Ledger]
) -> tuple[Ledger, Definition]:
    """Read a ledger under its period's definition, trying each until the period is known."""
    refusals = []
    for tried in definitions_of(utility) or [definition_of(utility)]:
        try:
            ledger = read(tried)
        except TableError as refusal:
            refusals.append(refusal)
            continue
        definition = definition_of(utility, ledger.months[0])
        if definition != tried:
            ledger = read(definition)
        if fault := _other_accounts(ledger, definition):
            raise Refused(
                f"{fault} Correct the ledger's Account column, or ask the audit staff to revise "
                "the definition.",
                field="file",
            )
        return ledger, definition
    raise refusals[0]


def misfit(upload: LedgerUpload) -> str:
    """Say why the ledger, as it was read, cannot be audited under today's rules for its period."""
    definition = definition_of(upload.utility, upload.starts_on)
    if faults := " ".join(_faults(upload.ledger, upload.definition, definition)):
        return f"The account definition has changed since this ledger was read. {faults}"
    return ""


def require_account(upload: LedgerUpload, of: DivisionAccount) -> None:
    """Refuse a figure for a division or a sub-account that the ledger does not have."""
    if upload.has_account(of):
        return
    if not of.name and any(each.name for each in upload.ledger.accounts):
        raise Refused("Choose a sub-account.", field="account")
    raise Refused(f"This filing has no account for {of}.", field="division")


def class_accounts(utility: Utility) -> list[str]:
    """Name the classes that have accounts of their own in the ledger that was filed last."""
    filing = AcaFiling.objects.filter(upload__utility=utility).order_by("pk").last()
    return [each.name for each in filing.upload.ledger.accounts if each.is_class] if filing else []


def _faults(ledger: Ledger, then: Definition, now: Definition) -> Iterator[str]:
    def has(key: str) -> bool:
        figures = (row.figure(key) for account in ledger.accounts for row in account.months)
        return any(figure and figure.value for figure in figures)

    if then.factor.unit != now.factor.unit:
        yield f"The ledger was read in {then.factor.unit}, and the unit is now {now.factor.unit}."
    signs = {line.key: line.sign for line in now.lines}
    for line in then.lines:
        if line.key not in signs and has(line.key):
            yield f"The ledger has amounts for “{line.label}”, which is no longer a line."
        elif signs.get(line.key) != line.sign and has(line.key):
            yield f"“{line.label}” now moves the balance in the other direction."
    if then.interest.accrues and not now.interest.accrues and has("interest"):
        yield "The ledger has interest, and the account no longer bears any."
    if fault := _other_accounts(ledger, now):
        yield fault


def _other_accounts(ledger: Ledger, definition: Definition) -> str:
    defined = [account.name for account in definition.accounts]
    kept = list(dict.fromkeys("" if each.is_class else each.name for each in ledger.accounts))
    if set(kept) <= set(defined or [""]):
        return ""
    return f"The ledger has {_named(kept)}, but the definition has {_named(defined)}."


def _named(accounts: list[str]) -> str:
    names = list(filter(None, accounts))
    plural = "s" * (len(names) > 1)
    return f"the sub-account{plural} {listed(names)}" if names else "no sub-accounts"
