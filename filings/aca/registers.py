"""Handing a stored or uploaded bill register to the test of its bills."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from django.utils.crypto import salted_hmac

from common.spreadsheets import Answers, Remarks
from dockets.intake import Received
from filings.aca.answers import require_answers
from filings.aca.billed_tariff import BilledTariff
from filings.aca.models import Enclosure, LedgerUpload
from filings.aca.rules import aca_rules
from ratemaking.aca.bills.examination import examine_bills
from ratemaking.aca.bills.results import BillResults
from ratemaking.aca.inputs import TariffRate
from tariffs.rates import gas_cost_rates


def require_readable(register: Received, upload: LedgerUpload, answers: Answers) -> list[str]:
    """Refuse a faulty register as it is uploaded, or else return the reader's notes."""
    remarks, tariff = Remarks(), gas_cost_rates(upload.utility, upload.definition)
    assert register.content.file
    with _on_disk(register.content.file) as path:
        examine_bills(
            path,
            upload.ledger,
            tariff,
            filename=register.name,
            definition=upload.definition,
            sample_size=0,
            answers=answers,
            remarks=remarks,
            whole_tariff=BilledTariff(upload).charges,
        )
    require_answers(remarks.questions, answers)
    return remarks.notes


def examine_register(
    register: Enclosure, upload: LedgerUpload, tariff: Sequence[TariffRate]
) -> BillResults:
    """Test every bill in a stored register against the tariff, and select the sample."""
    # Every run of one register draws the same sample, but the filer cannot foresee which.
    seed = int(salted_hmac("bill-sample", register.file_id).hexdigest(), 16) % 10**8
    billed = BilledTariff(upload)
    with register.file.open() as file, _on_disk(file) as path:
        bills = examine_bills(
            path,
            upload.ledger,
            tariff,
            filename=register.filename,
            definition=upload.definition,
            seed=seed,
            tolerance=aca_rules(upload.utility.commission).rules.bill_tolerance,
            answers=register.answers,
            whole_tariff=billed.charges,
        )
    return replace(bills, whole=bills.whole and replace(bills.whole, tariff_digest=billed.digest))


@contextmanager
def _on_disk(file: IO[bytes]) -> Iterator[Path]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "register"
        file.seek(0)
        with path.open("wb") as copy:
            shutil.copyfileobj(file, copy)
        yield path
