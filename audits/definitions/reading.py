"""An account definition as it is presented on pages and in reports."""

from dataclasses import dataclass
from datetime import date

from accounts.models import Commission
from audits.charges import payers
from common.fields import fill
from ratemaking.aca import explanations
from ratemaking.aca.definitions import Definition, SubAccount
from ratemaking.aca.definitions.formulas import Block, formula_blocks
from ratemaking.aca.definitions.words import PASSAGES
from tariffs.components import factor_components


@dataclass(frozen=True)
class Stated:
    """A definition whose unit is filled in, under the commission's names of `day`."""

    definition: Definition
    commission: Commission
    day: date

    @property
    def text(self) -> dict[str, str]:
        """The report's passages, with their fields filled."""
        fields = {**self.commission.profile.words_on(self.day), "unit": self.definition.factor.unit}
        return {name: fill(getattr(self.definition.words, name), fields) for name in PASSAGES}

    @property
    def formulas(self) -> list[Block]:
        return formula_blocks(self.text["formulas"])

    @property
    def rules(self) -> list[str]:
        """The arithmetic, in sentences."""
        sentences = (
            explanations.balance_rule(self.definition),
            explanations.interest_rule(self.definition.interest),
            explanations.factor_rule(self.definition),
        )
        return list(filter(None, sentences))

    @property
    def accounts(self) -> list[tuple[SubAccount, str, str]]:
        """Each sub-account, with who pays its factor and what the tariff calls that."""
        components = factor_components(self.definition)
        return [(each, payers(each), components[each.name]) for each in self.definition.accounts]
