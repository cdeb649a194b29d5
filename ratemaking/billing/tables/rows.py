"""One row of a table of rates."""

import re
from dataclasses import dataclass
from datetime import date

from common.spreadsheets import Review, Row
from common.spreadsheets.text import quoted
from ratemaking.billing.charges import Basis, Charge
from ratemaking.billing.names import charge_name
from ratemaking.billing.ratchets import Ratchet
from ratemaking.billing.succession import Payer
from ratemaking.billing.tables.columns import BadCell
from ratemaking.billing.tables.prices import CENTS, price_of
from ratemaking.billing.tables.questions import (
    asked_basis,
    asked_money,
    asked_percent,
    asked_sign,
    is_basis_in_doubt,
)
from ratemaking.billing.tables.rungs import Rung, rung_of
from ratemaking.billing.tables.times import EVERYTHING, NOTHING, hours_of, season_of
from ratemaking.errors import BadNotation
from ratemaking.steps import Source

_YES, _NO = ("yes", "y", "true", "x", "1"), ("no", "n", "false", "0", "")


@dataclass(frozen=True)
class StatedRate:
    """A row that has been understood. Its charge has the dates that the row itself gives."""

    payer: Payer
    component: str
    rider: bool
    charge: Charge
    in_cents: bool
    flow_month: date | None
    row: Row
    # The sender has said that it applies throughout, though its name suggests a limit.
    is_confirmed: bool = False


def read_row(row: Row, payer: Payer, review: Review) -> tuple[StatedRate, Rung | None]:
    """Read all of a row but what depends on other rows. Raises `BadCell`."""
    component, price = row.text("component"), asked_money(row, price_of(row), review)
    rung = rung_of(row)
    if price.of and "of" in row:
        raise BadCell("The row says twice what the percentage applies to. Keep one.", "of")
    if (rider := row.text("rider").casefold()) not in (*_YES, *_NO):
        raise BadCell(f"{quoted(row.text('rider'))} is not recognized. Use yes or no.", "rider")
    basis = price.basis or Basis.VOLUMETRIC
    is_unsure = is_basis_in_doubt(row) and not rung
    if (basis == Basis.MONTHLY and is_unsure) or not price.basis:
        basis = asked_basis(row, review) or basis
    amount = asked_percent(row, price, review) if basis == Basis.PERCENT else price.amount
    season, place = season_of(row), row.place("rate")
    unit = price.unit or (rung.unit if rung and basis in (Basis.VOLUMETRIC, Basis.DEMAND) else "")
    try:
        charge = Charge(
            charge_name(component, rider in _YES),
            basis,
            amount * asked_sign(row, price, review),
            unit,
            season=season,
            hours=hours_of(row, bool(season)),
            applies_to=_names(price.of or row.text("of")),
            first_day=row.day("effective"),
            last_day=row.day("ends") if "ends" in row else None,
            source=Source(review.file, place.sheet, place.cell),
        )
    except BadNotation as fault:
        raise BadCell(str(fault), "component") from None
    month = row.day("flow_month") if "flow_month" in row else None
    return StatedRate(
        payer, component, rider in _YES, charge, price.money == CENTS, month, row
    ), rung


def ratchet_of(row: Row) -> Ratchet | None:
    text = row.text("ratchet")
    if NOTHING.fullmatch(text) or text in ("0", "0%"):
        return None
    try:
        return Ratchet.parse(f"{text}%" if re.fullmatch(r"[1-9]\d+", text) else text)
    except BadNotation as fault:
        raise BadCell(str(fault), "ratchet") from None


def _names(text: str) -> tuple[str, ...]:
    is_all = EVERYTHING.fullmatch(text) or re.fullmatch(
        r"(?i)(?:all )?(?:the )?(?:(?:other |total )?charges|(?:total |whole |entire )?bill|total)",
        text,
    )
    return () if is_all or NOTHING.fullmatch(text) else (text,)
