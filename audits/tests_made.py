"""The table of an audit's tests: each across all the accounts, with where it was not made."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from audits.account_names import phrase_of
from common.wording import listed
from ratemaking.aca.checks import RECOVERIES, SHARE
from ratemaking.aca.results import AuditResult, Check, DivisionResult

_NO_INPUT = "the information needed for this test was not provided"
_NO_USAGE = "the ledger does not report total system usage"


@dataclass(frozen=True)
class Scope:
    """One test across the divisions. `limits` says where and why it was not made."""

    name: str
    performed: bool
    limits: str
    # Its status, where the auditors made it by hand.
    by_hand: str = ""


def tests_made(result: AuditResult, shared: Collection[str] = ()) -> list[Scope]:
    """List the tests. `shared` names the divisions that are known to serve another state too."""
    by_account = [
        (account, {check.name: check for check in _checks(account, result, shared)})
        for account in result.divisions
    ]
    names = dict.fromkeys(name for _, own in by_account for name in own)
    return [
        _scope(
            [
                (account, own.get(name) or Check(name, False, _NO_INPUT))
                for account, own in by_account
                if name in own or name != SHARE
            ]
        )
        for name in _in_order(list(names))
    ]


def _checks(
    account: DivisionResult, result: AuditResult, shared: Collection[str]
) -> Iterator[Check]:
    if account.name in shared:
        yield Check(SHARE, False, _NO_USAGE)
    # A test of a whole division, such as that of its bills, is kept with one sub-account.
    for each in (*result.divisions, account):
        if each.name == account.name:
            yield from each.checks


def _in_order(names: list[str]) -> list[str]:
    """The state's share follows the tests of cost, whichever account has it."""
    others = [name for name in names if name != SHARE]
    place = others.index(RECOVERIES) if RECOVERIES in others else len(others)
    return [*others[:place], *[SHARE] * (SHARE in names), *others[place:]]


def _scope(checks: list[tuple[DivisionResult, Check]]) -> Scope:
    by_remark: dict[str, list[str]] = {}
    for account, check in checks:
        if check.remark:
            name = phrase_of(account) if account.account else account.name
            by_remark.setdefault(check.remark, []).append(name)
    limits = (
        remark if len(names) == len(checks) else f"for {listed(names)}, {remark}"
        for remark, names in by_remark.items()
    )
    is_performed = any(check.performed for _, check in checks)
    return Scope(checks[0][1].name, is_performed, "; ".join(limits))
