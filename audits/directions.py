"""The words that give a figure's direction. A negative balance is an over-collection."""

from decimal import Decimal

from audits.charges import direction_of
from ratemaking.notation import written
from ratemaking.steps import Step


def collection(balance: Decimal) -> str:
    """Name a balance as `over-collection`, `under-collection` or, for zero, `balance`."""
    return "balance" if not balance else "over-collection" if balance < 0 else "under-collection"


def a_balance(balance: Decimal) -> str:
    """Describe a balance, as in `an over-collection of $75.48` or `a zero balance`."""
    return f"an {collection(balance)} of {written(abs(balance))}" if balance else "a zero balance"


def the_balance(balance: Decimal) -> str:
    """Refer to a balance, as in `the over-collection of $75.48` or `the zero balance`."""
    return f"the {a_balance(balance).partition(' ')[2]}"


def change_to(
    balance: Decimal, amount: Decimal, *, combined: bool = False, is_made: bool = True
) -> str:
    """Say what an amount does to a balance, as in `increases the over-collection by $75.48`.

    Of an adjustment that is not made, it says `would have increased`.
    """

    def verb(stem: str, lead: str = "would have ") -> str:
        return f"{stem}s" if is_made else f"{lead}{stem.removesuffix('e')}ed"

    after, by = balance + amount, f"by {written(abs(amount))}"
    name = f"the {'combined ' * combined}{collection(balance)}"
    if not amount:
        return f"has no effect on the {'combined ' * combined}balance"
    if not balance:
        return f"{verb('result')} in {a_balance(after)}"
    if not after:
        return f"{verb('eliminate')} {name} of {written(abs(balance))}"
    if balance * after < 0:
        moves = verb("lower" if amount < 0 else "raise")
        return f"{moves} the balance {by} and {verb('change', '')} {name} to {a_balance(after)}"
    return f"{verb('increase' if abs(after) > abs(balance) else 'reduce')} {name} {by}"


def interest_of(amount: Decimal) -> str:
    """Describe interest, as in `interest of $969.28 owed to customers`."""
    whom = "customers" if amount < 0 else "the Company"
    return f"interest of {written(abs(amount))} owed to {whom}" if amount else "no interest"


def adjustment_of(factor: Step, unit: str) -> str:
    """Describe a factor, as in `a refund of $0.0098 per CCF` or `a factor of zero`."""
    size = written(abs(factor.value), factor.unit, places=factor.places)
    return (
        f"{direction_of(factor.value)} of {size} per {unit}" if factor.value else "a factor of zero"
    )
