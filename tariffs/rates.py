"""A utility's dated gas cost rates."""

from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import User, Utility
from accounts.roles import AUDIT_STAFF, require
from common.web.uploads import Upload
from ratemaking.aca.inputs import TariffRate
from ratemaking.aca.tables import read_tariff
from ratemaking.steps import Given
from tariffs.models import Rate
from tariffs.sources import cell_of, keep_source


def gas_cost_rates(utility: Utility) -> tuple[TariffRate, ...]:
    """Each division's PGA and ACA rates as of each day on which either changed, oldest first."""
    rows = (
        Rate.objects.filter(division__utility=utility)
        .select_related("division", "source__commission")
        .order_by("division_id", "effective_on", "pk")
    )
    in_effect: dict[str, dict[str, Given]] = {}
    changes: dict[tuple[str, date], TariffRate] = {}
    for row in rows:
        name, day = row.division.name, row.effective_on
        rates = in_effect.setdefault(name, {})
        rates[row.component] = row.given
        if (pga := rates.get(Rate.Component.PGA)) and (aca := rates.get(Rate.Component.ACA)):
            changes[name, day] = TariffRate(name, day, pga, aca)
    return tuple(changes.values())


def import_gas_cost_rates(utility: Utility, upload: Upload, *, citation: str, by: User) -> int:
    """Returns how many rows the table had."""
    require(by, utility.commission, *AUDIT_STAFF)
    table = read_tariff(upload.data, upload.name, utility.division_names)
    divisions = {division.name: division for division in utility.divisions.all()}
    with transaction.atomic():
        source = keep_source(utility.commission, citation, by, upload)
        Rate.objects.bulk_create(
            Rate(
                division=divisions[row.division],
                component=component,
                effective_on=row.effective,
                source=source,
                **cell_of(given),
            )
            for row in table
            for component, given in (
                (Rate.Component.PGA, row.pga_rate),
                (Rate.Component.ACA, row.aca_rate),
            )
        )
        summary = f"Loaded tariff rates for {utility} from {upload.name}"
        record(utility.commission, by, "rates.imported", summary, sha256=source.file_id)
    return len(table)
