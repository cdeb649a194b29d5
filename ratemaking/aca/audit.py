"""The audit of a whole filing: every division, and all of them together."""

import re
import unicodedata
from collections.abc import Iterable

from ratemaking.aca.division import DivisionAudit
from ratemaking.aca.inputs import AuditInputs
from ratemaking.aca.results import COMBINED, LINES, AuditResult, Kind
from ratemaking.aca.sheet import Sheet, found
from ratemaking.interest import quarterly_rates
from ratemaking.steps import Workpaper

_SIDES = {"filed": "as filed", "audited": "audited", "difference": "audited less filed"}


def audit(inputs: AuditInputs) -> AuditResult:
    """Recalculate a ledger. Raises CannotCalculate where a needed input is missing."""
    paper, ledger = Workpaper(), inputs.ledger
    rates = quarterly_rates(paper, ledger.months, inputs.prime, inputs.notified)
    keys = division_keys(account.division for account in ledger.accounts)
    sheets = [Sheet(paper, key, name) for name, key in keys.items()]
    divisions = [
        DivisionAudit(account, sheet, inputs, rates).run()
        for account, sheet in zip(ledger.accounts, sheets, strict=True)
    ]
    _combine(Sheet(paper, COMBINED, "all divisions"), sheets)
    return AuditResult(tuple(ledger.months), tuple(divisions), paper)


def division_keys(names: Iterable[str]) -> dict[str, str]:
    """A short key for each name, safe in an address and distinct from every other."""
    keys: dict[str, str] = {}
    for name in names:
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        key = stem = "-".join(re.findall(r"[a-z0-9]+", letters.lower())) or "division"
        count = 1
        while key in (COMBINED, *keys.values()):
            count += 1
            key = f"{stem}-{count}"
        keys[name] = key
    return keys


def _combine(combined: Sheet, divisions: list[Sheet]) -> None:
    labels = {
        f"{side}.{line}": f"{label}, {words}"
        for line, label in LINES.items()
        for side, words in _SIDES.items()
    }
    labels |= {f"finding.{kind}": f"Finding ({kind.label.lower()})" for kind in Kind}
    labels["findings"] = "Net of all findings"
    for name, label in labels.items():
        if steps := found(divisions, name):
            combined.paper.total(*combined.at(name, label), steps)
