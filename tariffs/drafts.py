"""Changing draft revisions. An act calls these with the book locked, after its own checks."""

from collections.abc import Iterable, Sequence
from datetime import date

from common.months import month_name
from common.refusals import Refused
from tariffs.margins import moved_between, proposed_marks
from tariffs.models import Amendment, Rate, RateLine, RateSource, Revision, Sheet
from tariffs.pricing import same_price
from tariffs.prose import MAX_CHARACTERS

MAX_RATES_ON_A_SHEET = 80


def start_revision(amendment: Amendment, sheet: Sheet, start: Revision | None) -> Revision:
    """Create a draft revision of a sheet, with the text and rates of `start`."""
    revision = amendment.revisions.create(
        sheet=sheet, based_on=start, text=start.text if start else ""
    )
    show_rates(revision, start.rates if start else [])
    return revision


def rewrite(revision: Revision, text: str, rates: Sequence[Rate]) -> None:
    """Replace a draft's text and rates, and discard any margin symbols that the filer chose."""
    assert revision.state == Revision.State.DRAFT
    if len(text) > MAX_CHARACTERS:
        words = f"A sheet may have at most {MAX_CHARACTERS:,} characters. Continue on a new sheet."
        raise Refused(words, field="text")
    if (text, list(rates)) != (revision.text, revision.rates):
        revision.text, revision.marks, revision.version = text, {}, revision.version + 1
        revision.discontinues = revision.discontinues and not (text or rates)
        revision.save()
        show_rates(revision, rates)


def show_rates(revision: Revision, rates: Sequence[Rate]) -> None:
    """Set the rates that a revision shows, refusing too many or a duplicate."""
    if len(rates) > MAX_RATES_ON_A_SHEET:
        raise Refused(f"A sheet may have at most {MAX_RATES_ON_A_SHEET} rates. Add another sheet.")
    seen = set()
    for rate in rates:
        if rate.key in seen:
            month = f" for {month_name(rate.flow_month)}" if rate.flow_month else ""
            raise Refused(f"{rate} is on the sheet twice{month}.")
        seen.add(rate.key)
    RateLine.objects.filter(revision=revision).delete()
    RateLine.objects.bulk_create(RateLine(revision=revision, rate=rate) for rate in rates)
    getattr(revision, "_prefetched_objects_cache", {}).pop("lines", None)


def kept(stated: Rate, known: Iterable[Rate], source: RateSource) -> Rate:
    """Return the known row that already has this price, or else save and return `stated`."""
    if same := next((rate for rate in known if same_price(rate, stated)), None):
        return same
    stated.source = source
    stated.save()
    return stated


def with_rate(rates: Sequence[Rate], new: Rate, months_shown: int) -> list[Rate]:
    """Return a sheet's rates with `new` put in place. A rolling table drops its oldest months."""
    places = [n for n, rate in enumerate(rates) if new.succeeds(rate)]
    if not places:
        return [*rates, new]
    run = [rates[n] for n in places if rates[n].flow_month != new.flow_month] + [new]
    run.sort(key=lambda rate: rate.flow_month or date.min)
    if new.flow_month:
        run = run[-months_shown:]
        if new not in run:
            month = month_name(new.flow_month)
            raise Refused(f"{new}: {month} is before the {months_shown} months that sheets show.")
    others = [rate for n, rate in enumerate(rates) if n not in places]
    return [*others[: places[0]], *run, *others[places[0] :]]


def mark(amendment: Amendment, revisions: Sequence[Revision]) -> None:
    """Set each draft's margin symbols without saving. The filer's choices override proposals."""
    moved = moved_between([each for each in revisions if not each.sheet.is_contents])
    for revision in revisions:
        proposed = proposed_marks(revision, amendment.book.rules.symbols, moved)
        revision.marks = {key: revision.marks.get(key, symbol) for key, symbol in proposed.items()}


def is_unchanged(revision: Revision) -> bool:
    base = revision.based_on
    return (revision.text, revision.rates) == ((base.text, base.rates) if base else ("", []))
