"""The inputs of a run, described without any sealed detail."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

from audits.models import Recalculation
from common.wording import listed
from ratemaking.aca.inputs import TariffRate
from ratemaking.steps import Step

_GROUPS: dict[str, Callable[[str], bool]] = {
    "Interest rates": lambda key: key.startswith("interest-rate."),
    "Last audited balances": lambda key: key.endswith(".last_audited_balance"),
    "Projected sales": lambda key: key.endswith(".projected_volume"),
    "The auditors' own findings": lambda key: key.startswith("combined.adjustment."),
}


@dataclass(frozen=True)
class RunInputs:
    run: Recalculation

    @property
    def figures(self) -> list[tuple[str, list[Step]]]:
        steps = self.run.result.workpaper.steps
        groups = ((name, [steps[k] for k in steps if has(k)]) for name, has in _GROUPS.items())
        return [(name, found) for name, found in groups if found]

    @property
    def tariff(self) -> list[TariffRate]:
        """The rates in effect at some time in the period."""
        upload, rates = self.run.filing.upload, self.run.sealed_inputs.tariff
        return [
            rate
            for rate in rates
            if rate.effective <= upload.ends_on
            and (rate.account or rate.pga_rate or rate.ordered or rate.untested)
            and not any(
                (later.division, later.account, later.customer_class)
                == (rate.division, rate.account, rate.customer_class)
                and rate.effective < later.effective <= upload.starts_on
                for later in rates
            )
        ]

    @property
    def orders_ahead_of_tariff(self) -> str:
        return listed(self.run.result.orders_ahead_of_tariff)

    @property
    def invoice_count(self) -> int:
        return len(self.run.sealed_inputs.invoices)

    @property
    def sample_size(self) -> int:
        bills = self.run.sealed_inputs.bills
        return len(bills.sample) if bills else 0

    @property
    def seed(self) -> int | None:
        bills = self.run.sealed_inputs.bills
        return bills.seed if bills else None

    @property
    def withdrawn(self) -> str:
        return listed(
            kind.phrase_in(self.run.result.definition) for kind in self.run.sealed_inputs.withdrawn
        )


def linked_to_files(steps: Iterable[Step], urls: Mapping[str, str]) -> list[Step]:
    """Link each figure that came from one of the named files to that file."""
    return [
        replace(step, source=replace(step.source, link=urls[step.source.file]))
        if step.source and not step.source.link and step.source.file in urls
        else step
        for step in steps
    ]
