"""The names of divisions and sub-accounts, as they appear in headings and in sentences."""

from ratemaking.aca.results import DivisionResult, account_title
from ratemaking.aca.tables.divisions import ALL_CUSTOMERS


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
