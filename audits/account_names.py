"""The names of divisions and sub-accounts, as they appear in headings and in sentences."""

from collections.abc import Iterable
from datetime import date

from common.wording import listed, listed_months
from ratemaking.aca.results import DivisionResult, account_title
from ratemaking.aca.tables.divisions import ALL_CUSTOMERS

# The phrase for the one account of a utility that has no divisions.
UNDIVIDED = ALL_CUSTOMERS.lower()


def in_prose(division: str) -> str:
    """Name a division in a sentence. An undivided utility's is `all customers`."""
    return division.lower() if division == ALL_CUSTOMERS else division


def heading_for(division: str, account: str) -> str:
    """Name an account in a heading: `Jellico`, `Jellico, Demand` or `Demand account`."""
    undivided = account and division == ALL_CUSTOMERS
    return f"{account} account" if undivided else account_title(division, account)


def heading_of(each: DivisionResult) -> str:
    return heading_for(each.name, each.account)


def phrase_for(division: str, account: str) -> str:
    """Name an account in a sentence: `Jellico` or `the Demand account of Jellico`."""
    if not account:
        return in_prose(division)
    return f"the {account} account" + f" of {division}" * (division != ALL_CUSTOMERS)


def phrase_of(each: DivisionResult) -> str:
    return phrase_for(each.name, each.account)


def where_and_when(names: list[str], months: Iterable[date]) -> str:
    """Name accounts and months, as in `Jellico in May 2017`, or an undivided utility's months."""
    when = listed_months(months)
    return when if names == [UNDIVIDED] else f"{listed(names)} in {when}"
