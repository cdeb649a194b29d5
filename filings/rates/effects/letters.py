"""A letter's effect on bills, which is recalculated for a draft and stored at filing."""

from django.db import transaction

from accounts.models import User
from accounts.roles import Viewer, require_filer
from common.pdf.rendering import PDF
from common.record.files import store
from common.record.packing import pack, unpack
from common.refusals import Refused
from common.spreadsheets import Answers
from common.web.downloads import UNKNOWN
from common.web.uploads import Upload
from dockets.models import Document
from dockets.sealing import open_sources
from filings.advice.conformed import as_conformed
from filings.advice.drafting import attach_workpaper
from filings.advice.hooks import ShownEffects
from filings.advice.models import Letter
from filings.rates.bills.customers import usage_units
from filings.rates.bills.pending import changes_rates
from filings.rates.effects.bills import bills_of
from filings.rates.effects.classes import class_rates, present_day, sheets_proposed
from filings.rates.effects.determinants import Quantities, read_determinants
from filings.rates.effects.revenue import revenue_of
from filings.rates.effects.shapes import ClassBills, Determinant, Effect
from filings.rates.effects.usages import usages_for
from filings.rates.mechanisms import bill_rules
from filings.rates.models import BillEffect, Determinants, RateFiling
from tariffs.models import Revision

WORKPAPER = "Billing determinants"


def effect_of(letter: Letter) -> Effect | None:
    """Give a filed letter's effect as it was filed, and a draft's as it stands.

    None if it changes no rate. A letter that was filed before effects were kept is priced anew.
    """
    kept = BillEffect.objects.filter(letter=letter).first()
    return kept.effect if kept else _priced(letter, sheets_proposed(letter))


def standing_effect(letter: Letter) -> Effect | None:
    """Give the effect of a letter's conformed sheets if it has any, and otherwise its own."""
    return _priced(letter, sheets) if (sheets := as_conformed(letter)) else effect_of(letter)


def effect_for(letter: Letter, viewer: Viewer) -> Effect | None:
    """Give the effect unless it derives from a document that is sealed against the viewer."""
    effect = standing_effect(letter)
    if not effect or letter.is_draft:
        return effect
    sources = Document.objects.filter(entry=letter.entry_id, media_type=PDF)
    if effect.has_filers_figures:
        entries = Letter.objects.filter(amendment__docket=letter.docket).values("entry")
        sources = Document.objects.filter(entry__in=entries)
    return effect if open_sources(sources, viewer) else None


def keep_effect(letter: Letter) -> None:
    """Store the effect of a letter that is being filed, so that later rates do not change it."""
    if effect := _priced(letter, sheets_proposed(letter)):
        BillEffect.objects.create(letter=letter, packed_effect=pack(effect))


def attach_determinants(
    letter: Letter, upload: Upload, *, answers: Answers | None = None, by: User
) -> tuple[str, ...]:
    """Attach a draft's billing determinants as a workpaper, and give the reader's notes on them."""
    require_filer(by, letter.utility)
    if not (classes := class_rates(letter, sheets_proposed(letter))):
        raise Refused("The tariff has no rates for bills yet. Put them on a sheet first.")
    rows, notes = read_determinants(upload.data, upload.name, classes, answers)
    with transaction.atomic():
        file = store(upload.data)
        attach_workpaper(
            letter, file, title=WORKPAPER, filename=upload.name, media_type=UNKNOWN, by=by
        )
        Determinants.objects.update_or_create(
            utility=letter.utility, file=file, defaults={"packed_rows": pack(rows)}
        )
    return notes


def quantities_of(letter: Letter) -> Quantities:
    """Find the determinants among its workpapers, or those of a letter that it adds to."""
    files = letter.workpapers.filter(title=WORKPAPER).values("file")
    if read := Determinants.objects.filter(utility=letter.utility, file__in=files).first():
        return Quantities(unpack(read.packed_rows, list[Determinant]))
    if letter.supplements and not letter.replaces_whole:
        return quantities_of(letter.supplements)
    return Quantities([])


def effects_shown(letter: Letter) -> ShownEffects:
    """Tell which tables go with the letter's summary form."""
    effect = effect_of(letter)
    return ShownEffects(bool(effect and effect.classes), bool(effect and effect.revenues))


def _priced(letter: Letter, sheets: list[Revision]) -> Effect | None:
    if not any(map(changes_rates, sheets)):
        return None
    commission, classes = letter.utility.commission, class_rates(letter, sheets)
    typical, usual_unit = bill_rules(letter.utility).typical, commission.profile.volume_unit
    household = (typical, usual_unit) if typical else None
    known, calculation = quantities_of(letter), RateFiling.objects.filter(letter=letter).first()
    # A calculation that has changed since it drafted the letter may not be usable.
    stated = (
        calculation.entered.rows("customers")
        if calculation and calculation.letter_is_current
        else []
    )
    changed = [rates for rates in classes if rates.is_changed]
    changed.sort(key=lambda rates: not (typical and rates.customer.is_like(typical)))
    bills: list[ClassBills] = []
    for rates in changed:
        unit = next(iter(usage_units(rates.present) or usage_units(rates.proposed)), usual_unit)
        bills += bills_of(rates, unit, usages_for(rates, unit, household, known, stated))
    revenues = [revenue_of(rates, known) for rates in classes] if known else []
    return Effect(present_day(letter), bills, revenues, bool(known or stated))
