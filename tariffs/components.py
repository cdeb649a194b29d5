"""The names that a tariff gives to the rates of a deferred account."""

from accounts.definitions import profile_definition
from accounts.models import Utility
from ratemaking.aca.definitions import Definition


def factor_components(definition: Definition) -> dict[str, str]:
    """Name the factor of the whole account, under a blank key, and that of each sub-account."""
    whole = definition.words.factor_component or definition.words.factor
    return {"": whole} | {a.name: a.component or f"{a.name} {whole}" for a in definition.accounts}


def cost_components(definition: Definition) -> dict[str, str]:
    """Name the rate for current cost, under the same keys as `factor_components`."""
    whole = definition.words.cost_component or definition.words.cost_rate
    return {"": whole} | {each.name: f"{each.name} {whole}" for each in definition.accounts}


def every_factor_component(utility: Utility) -> set[str]:
    """Name each factor that the utility may have been ordered to bill, under any definition."""
    commission = utility.commission
    saved = (
        v.definition for v in commission.definitions.all() if v.utility_id in (None, utility.pk)
    )
    definitions = filter(None, (profile_definition(commission), *saved))
    return {name for each in definitions for name in factor_components(each).values()}
