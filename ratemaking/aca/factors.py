"""The factor that clears an account, and the sum of the factors that each class pays."""

from collections.abc import Mapping

from common.wording import counted
from ratemaking.aca.definitions.account import name_key
from ratemaking.aca.sheet import Sheet, found, keys_for
from ratemaking.errors import CannotCalculate
from ratemaking.steps import Given, Unit
from ratemaking.terms import Term

_YEAR = 12
_OTHER_CLASSES = "All other classes"


def set_factor(account: Sheet, months: list[Sheet], projected: Given | None) -> list[str]:
    """Calculate an account's factor, or return a note that explains why there is none.

    The factor is the audited ending balance divided by twelve months of sales, or by `projected`. A
    balance of -3,295.22 and sales of 335,783 CCF give a factor of -0.0098.
    """
    paper, rule = account.paper, account.definition.factor
    sales = found(months, "filed.sales_volume")
    volume = paper.total(*account.at("sales_volume", "Sales volume for the period"), sales)
    lacking = ""
    if projected:
        if projected.value <= 0:
            raise CannotCalculate(f"The projected sales of {account.title} must be above zero.")
        volume = account.take("projected_volume", "Projected sales", projected, Unit.VOLUME)
    elif rule.divisor == "projection":
        lacking = "the balance must be divided by projected sales"
    elif len(sales) < _YEAR:
        lacking = "it requires twelve months of sales and the ledger covers only " + counted(
            len(sales), "month"
        )
    else:
        if len(sales) > _YEAR:
            place = account.at("recent_sales", "Sales of the last twelve months")
            volume = paper.total(*place, sales[-_YEAR:])
        if volume.value <= 0:
            lacking = "the last twelve months have no sales"
    name = f"{account.definition.words.factor} factor"
    if lacking:
        return [f"No {name} is computed, because {lacking}. A projection of sales is needed."]
    factor = paper.compute(
        *account.at("factor", name),
        Term.of(account["audited.ending"]) / Term.of(volume),
        unit=Unit.RATE,
        places=rule.places,
        note=f"Rounded to {rule.places} decimals. A negative factor is a refund.",
    )
    paper.state_in(factor, rule.places)
    return []


def set_class_factors(division: Sheet, accounts: Mapping[str, Sheet]) -> dict[str, str]:
    """Write the total factor of each class that the definition names, and return their keys.

    `accounts` are the division's sub-accounts by name. A class has no total while one of the
    factors that it pays is missing, and none has if the definition does not say who pays one.
    """
    definition = division.definition
    if not definition.classes or not all(map(definition.account, accounts)):
        return {}
    paid = {
        name: [each for each in definition.accounts if each.is_paid_by(name)]
        for name in definition.classes
    }
    if by_all := [each for each in definition.accounts if not each.classes]:
        paid[_OTHER_CLASSES] = by_all
    factors = {
        name_key(name): step for name, each in accounts.items() if (step := each.get("factor"))
    }
    keys = {}
    for name, key in keys_for(paid, "unnamed").items():
        parts = [name_key(each.name) for each in paid[name]]
        if all(part in factors for part in parts):
            label = f"Total {definition.words.factor} factor"
            place = division.part(f"class.{key}", name).at("factor", label)
            total = division.paper.total(*place, [factors[part] for part in parts])
            keys[name] = division.paper.state_in(total, definition.factor.places).key
    return keys
