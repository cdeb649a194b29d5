"""Finding the definition of the deferred account that governs a utility's period.

The most recently saved version that covers the period governs. A utility's own version takes
precedence over the commission's, which applies only to utilities of its industry. If there is
neither, a profile that has `[aca.text]` implies Tennessee's definition.
"""

from datetime import date
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import asdict, replace

from accounts.models import Commission, DefinitionVersion, Division, Industry, Utility
from accounts.profile.aca import Aca
from common.refusals import Refused
from common.wording import long_date
from ratemaking.aca.definitions import Definition, parse_definition, shipped_definitions
from ratemaking.aca.results import account_title

_UNITS = {"kWh": Industry.ELECTRIC, "kgal": Industry.WATER}


class DivisionAccount(NamedTuple):
    """A division's account, or the sub-account of it that has this name."""

    division: Division
    name: str = ""

    def __str__(self) -> str:
        return account_title(self.division.name, self.name)


def definition_of(utility: Utility, starts_on: date | None = None) -> Definition:
    """Return the definition for a period, or for one that begins today. Its unit is never blank."""
    commission = utility.commission
    if definition := find_definition(commission, utility, starts_on):
        return definition
    period = f" for a period that begins on {long_date(starts_on)}" if starts_on else ""
    if find_definition(commission, None, starts_on):
        period = f" for {utility.industry} utilities{period}"
    raise Refused(
        f"The {commission} has not defined a deferred account{period}. "
        "Its audit staff can define one on the Account definition page."
    )


def find_definition(
    commission: Commission, utility: Utility | None = None, starts_on: date | None = None
) -> Definition | None:
    """Return what `definition_of` does, or None. Without a utility it is the commission's own."""
    version = governing_version(commission, utility, starts_on)
    definition = version.definition if version else profile_definition(commission, utility)
    return definition and with_unit(definition, commission)


def governing_version(
    commission: Commission, utility: Utility | None = None, starts_on: date | None = None
) -> DefinitionVersion | None:
    """Return the saved version that governs a period, or None if there is none."""
    day = starts_on or commission.today()
    # Filtered here, so that a list of utilities can prefetch its commission's versions.
    covering = (each for each in commission.definitions.all() if (each.since or date.min) <= day)
    latest = {
        each.utility_id: each
        for each in covering
        if each.utility_id or fits(each.definition, commission, utility)
    }
    own = latest.get(utility.pk) if utility else None
    return own if own and own.text else latest.get(None)


def general_definition(
    commission: Commission, utility: Utility, starts_on: date
) -> Definition | None:
    """Return the definition that would govern a utility if it had no variation of its own."""
    saved = (
        each.definition
        for each in reversed(commission.definitions.filter(utility=None))
        if (each.since or date.min) <= starts_on
    )
    fitting = (each for each in saved if fits(each, commission, utility))
    return next(fitting, None) or profile_definition(commission, utility)


def latest_version(commission: Commission, utility: Utility | None) -> DefinitionVersion | None:
    """Return the version last saved for a utility alone, or else for the commission."""
    return commission.definitions.filter(utility=utility).last()


def any_follows_prime(commission: Commission) -> bool:
    """Tell whether the interest of some account, in some period, follows the prime rate."""
    versions = list(commission.definitions.all())
    definitions = [each.definition for each in versions]
    if all(each.utility_id or each.since for each in versions):
        definitions.append(profile_definition(commission))
    return any(each and each.interest.uses_prime for each in definitions)


def definitions_of(utility: Utility) -> list[Definition]:
    """Return each definition that governs some period of the utility's, today's first."""
    commission = utility.commission
    days = sorted({each.since for each in commission.definitions.all() if each.since}, reverse=True)
    found = (find_definition(commission, utility, day) for day in (None, *days, date.min))
    return list(dict.fromkeys(filter(None, found)))


def industry_of(definition: Definition, commission: Commission) -> Industry:
    """Infer an account's industry from its unit, or else from the name of its product."""
    unit = definition.factor.unit or commission.profile.volume_unit
    if unit in _UNITS:
        return _UNITS[unit]
    product = definition.words.product.casefold()
    return next((each for each in Industry if each.value in product), Industry.GAS)


def fits(definition: Definition | None, commission: Commission, utility: Utility | None) -> bool:
    """Tell whether a definition is for one of the utility's industries, if one is named."""
    if not (definition and utility):
        return True
    return utility.provides(industry_of(definition, commission))


def profile_definition(commission: Commission, utility: Utility | None = None) -> Definition | None:
    """Return the definition that the profile implies, with its own text and decimal places."""
    aca = commission.profile.aca
    definition = _tennessee_with(aca) if aca and aca.text else None
    return definition if fits(definition, commission, utility) else None


def with_unit(definition: Definition, commission: Commission) -> Definition:
    """Give a definition that names no unit the commission's unit of volume."""
    unit = definition.factor.unit or commission.profile.volume_unit
    return replace(definition, factor=replace(definition.factor, unit=unit))


def accounts_of(utility: Utility, definition: Definition) -> list[DivisionAccount]:
    """List the accounts that have a balance: each division, or each of its sub-accounts."""
    names = [account.name for account in definition.accounts] or [""]
    return [DivisionAccount(each, name) for each in utility.divisions.all() for name in names]


@lru_cache(maxsize=32)
def _tennessee_with(aca: Aca) -> Definition:
    assert aca.text
    tennessee = parse_definition(shipped_definitions()["tennessee"])
    return replace(
        tennessee,
        factor=replace(tennessee.factor, places=aca.rules.factor_places),
        words=replace(tennessee.words, **asdict(aca.text)),
    )
