"""The tariff book's charges over a ledger's period, against which whole bills are tested."""

from datetime import timedelta
from functools import cached_property
from hashlib import sha256

from filings.aca.models import LedgerUpload
from ratemaking.aca.billing import class_key
from ratemaking.billing import Basis, Charge
from ratemaking.billing.succession import Payer
from ratemaking.errors import CannotCalculate
from tariffs.charges import DatedCharge, charges_between, charges_paid_by

# A bill of the period's first or last month has days outside the period.
_BEFORE, _AFTER = timedelta(days=70), timedelta(days=35)
_FIXED = (Basis.MONTHLY, Basis.DAILY, Basis.MINIMUM)


class BilledTariff:
    def __init__(self, upload: LedgerUpload) -> None:
        self.upload = upload

    @cached_property
    def _dated(self) -> list[DatedCharge]:
        upload = self.upload
        return charges_between(upload.utility, upload.starts_on - _BEFORE, upload.ends_on + _AFTER)

    @property
    def digest(self) -> str:
        """It changes whenever a rate of the period does."""
        rates = sorted(f"{each.rate.pk} {each.first_day} {each.last_day}" for each in self._dated)
        return sha256("\n".join(rates).encode()).hexdigest()

    def charges(self, division: str, customer_class: str) -> list[Charge]:
        """List what a class pays. Raises `CannotCalculate` where the book does not settle it."""
        payers = {each.rate.payer for each in self._dated}
        classes = {
            class_key(p.customer_class): p.customer_class for p in payers if p.customer_class
        }
        name = classes.get(class_key(customer_class), "")
        if classes and not name:
            raise CannotCalculate(f"The tariff has no class “{customer_class}”.")
        own = (p for p in payers if p._replace(service="").includes(Payer(name, "", division)))
        services = {payer.service for payer in own if payer.service}
        if len(services) > 1:
            raise CannotCalculate(
                "The rates differ by service, and the register does not identify the service."
            )
        charges = charges_paid_by(Payer(name, "".join(services), division), self._dated)
        if not any(charge.basis in _FIXED for charge in charges):
            raise CannotCalculate(
                "The tariff on file has no customer charge or minimum bill, so it appears to be "
                "incomplete."
            )
        for charge in charges:
            if isinstance(dated := charge.reference, DatedCharge) and dated.rate.doubt:
                raise CannotCalculate(dated.rate.doubt)
        return charges
