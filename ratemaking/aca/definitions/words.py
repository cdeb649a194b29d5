"""A commission's names for a deferred account and its parts, and its report's standard text."""

import re

import msgspec

# The commission's name in full and in short, its staff's name, and the factor's unit.
FIELDS = ("commission", "short", "staff", "unit")
PASSAGES = ("rule", "statutes", "jurisdiction", "rule_description", "formulas")
# The other words go into draft findings and orders, where brackets and braces are marks.
_NOUN = re.compile(r"[^\s{}\[\]|#][^{}\[\]|]{0,59}")
_MAY_BE_BLANK = ("cost_component", "factor_component", "refund_name")


class Part(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A table of a definition. A misspelled key is an error, never a default."""


class Words(Part, frozen=True):
    # The account, in full and in short.
    name: str = "Actual Cost Adjustment"
    short: str = "ACA"
    # What the utility buys.
    commodity: str = "gas"
    # The two rates that a customer is billed: for current cost, and to clear the account.
    cost_rate: str = "PGA"
    factor: str = "ACA"
    # The first of those in full. The rule that governs the account is named for it.
    cost_rate_name: str = "Purchased Gas Adjustment"
    # What the tariff calls the two rates, where it has other names for them.
    cost_component: str = ""
    factor_component: str = ""
    # What customers use, and what the utility does: "The Company distributes natural gas".
    product: str = "gas"
    business: str = "distributes natural gas"

    # The report's own text, which may use the fields in `FIELDS`. What is blank is left out.
    rule: str = ""
    statutes: str = ""
    jurisdiction: str = ""
    rule_description: str = ""
    # The appendix. `ratemaking.aca.definitions.formulas` says how it is written.
    formulas: str = ""

    # The part of the rule that returns suppliers' refunds, where it has one.
    refund_name: str = ""

    def __post_init__(self) -> None:
        for name in self.__struct_fields__:
            if fault := fault_in(name, getattr(self, name)):
                raise ValueError(f"`{name}` is not usable. {fault}")

    @property
    def cost(self) -> str:
        return f"{self.commodity} cost"

    @property
    def account(self) -> str:
        return f"{self.cost} account"

    @property
    def account_with_initials(self) -> str:
        return f"{self.cost} ({self.short}) account"


def fault_in(name: str, text: str) -> str:
    """Explain why `text` cannot be used for the setting `name`, or return "" if it can."""
    if name in PASSAGES or (name in _MAY_BE_BLANK and not text):
        return ""
    if _NOUN.fullmatch(text) and text.isprintable():
        return ""
    return "It must be one line of 1 to 60 characters, with no brackets, braces or bars."
