"""Adding sheets to a draft letter and editing them. `by` is as in `drafting`."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.db import transaction

from accounts.models import User
from common.refusals import EditedMeanwhile, Refused
from filings.advice.models import Letter
from filings.advice.states import take_draft
from tariffs.amending import standing_on
from tariffs.books import next_sheet, schedule_of
from tariffs.drafts import kept, mark, rewrite, start_revision, with_rate
from tariffs.models import Rate, RateLine, RateSource, Revision, Schedule, Sheet
from tariffs.overlaps import carry_over, footing_of
from tariffs.pricing import NewRate
from tariffs.sources import keep_source

MAX_SHEETS = 200


def drafting_day(letter: Letter) -> date:
    """Return the date of the tariff that a draft revises: its requested date, or today if later."""
    return max(letter.requested_on, letter.utility.commission.today())


def earlier_sheets(letter: Letter) -> list[Revision]:
    """List the undecided revisions of the letter that this one supplements."""
    return list(letter.supplements.at_stake().whole()) if letter.supplements else []


def starting_points(letter: Letter) -> dict[int, Revision]:
    """Map each sheet's id to the revision from which the letter's draft would start."""
    earlier = earlier_sheets(letter)
    standing = standing_on(letter.book, drafting_day(letter), {each.pk for each in earlier})
    return standing | {each.sheet_id: each for each in earlier if not letter.replaces_whole}


@transaction.atomic
def pick_sheets(letter: Letter, sheets: Sequence[Sheet], *, by: User | None) -> list[Revision]:
    """Add sheets to a draft letter, and return its draft revision of each."""
    take_draft(letter, by)
    starts = starting_points(letter)
    return [_draft_of(letter, sheet, starts) for sheet in sheets]


@transaction.atomic
def add_sheet(
    letter: Letter, *, code: str, title: str = "", kind: str = Schedule.Kind.RATES, by: User | None
) -> Revision:
    """Add a blank sheet at the end of the schedule `code`, creating the schedule if necessary."""
    take_draft(letter, by)
    return _draft_of(letter, next_sheet(schedule_of(letter.book, code, title, kind)), {})


@transaction.atomic
def sheet_of(
    letter: Letter,
    *,
    code: str,
    title: str,
    kind: str = Schedule.Kind.RATES,
    position: int = 1,
    by: User | None,
) -> Revision:
    """Return the letter's draft of a sheet of a schedule, creating either if necessary."""
    take_draft(letter, by)
    sheet = schedule_of(letter.book, code, title, kind).sheets.get_or_create(position=position)[0]
    return _draft_of(letter, sheet, starting_points(letter))


@transaction.atomic
def edit_sheet(
    revision: Revision,
    *,
    text: str,
    rates: Sequence[NewRate | Rate] | None = None,
    source: RateSource | None = None,
    by: User | None,
    version: int | None = None,
) -> None:
    """Replace a draft sheet's text and, if `rates` is given, all of its rates.

    A changed rate also changes on every other sheet that shows it.
    """
    letter = _take(revision, by)
    if version not in (None, revision.version):
        raise EditedMeanwhile("This sheet", revision.version)
    before = rows = revision.rates
    if rates is not None:
        if not source:
            citation = f"Stated by {letter.utility.short_name} in its filing"
            link = letter.get_absolute_url()
            source = keep_source(letter.utility.commission, citation, by, link=link)
        known = [*before, *(revision.based_on.rates if revision.based_on else [])]
        stated = (rate if isinstance(rate, Rate) else rate.row(letter.utility) for rate in rates)
        rows = [rate if rate.pk else kept(rate, known, source) for rate in stated]
    rewrite(revision, text, rows)
    _spread(letter, [rate for rate in rows if rate not in before], but=revision)


@transaction.atomic
def put_rates(
    letter: Letter,
    rates: Sequence[NewRate],
    *,
    source: RateSource,
    otherwise_on: Revision | None = None,
    by: User | None,
) -> list[Rate]:
    """Put each rate on every sheet that shows its series, and advance tables of flow months.

    A rate that no sheet shows goes on the draft `otherwise_on`, or else on a schedule "Rates".
    `tariffs.sources.keep_source` gives a `source`.
    """
    take_draft(letter, by)
    rows = Rate.objects.bulk_create(rate.row(letter.utility, source) for rate in rates)
    if unplaced := _spread(letter, rows):
        draft = otherwise_on or sheet_of(letter, code="Rates", title="Rates", by=by)
        assert draft.amendment_id == letter.amendment_id
        draft.refresh_from_db()
        _put(letter, draft, unplaced)
    return rows


@transaction.atomic
def discontinue_sheet(revision: Revision, *, by: User | None) -> None:
    """Propose to remove a sheet from the tariff."""
    _take(revision, by)
    if not revision.based_on or revision.based_on.discontinues:
        raise Refused(
            "This sheet is not in the tariff, so it cannot be discontinued. Remove it from the "
            "letter instead."
        )
    rewrite(revision, "", [])
    revision.discontinues = True
    revision.save()


@transaction.atomic
def drop_sheet(revision: Revision, *, by: User | None) -> None:
    """Remove a sheet from a draft letter."""
    _take(revision, by)
    revision.delete()
    Sheet.objects.filter(pk=revision.sheet_id, revisions=None).delete()


@transaction.atomic
def choose_marks(revision: Revision, marks: Mapping[str, str], *, by: User | None) -> None:
    """Replace the proposed margin symbols with the filer's own. A blank removes a symbol."""
    letter = _take(revision, by)
    if unknown := set(marks.values()) - {"", *letter.rules.symbols.legend}:
        raise Refused(f"{', '.join(unknown)} is not a margin symbol that this commission uses.")
    revision.marks = dict(marks)
    mark(letter.amendment, [revision])
    revision.save()


@transaction.atomic
def bring_up_to_date(revision: Revision, *, by: User | None) -> None:
    """Merge into a draft sheet the changes that another letter has made since it was started."""
    letter = _take(revision, by)
    ignoring = {each.pk for each in earlier_sheets(letter)}
    other = standing_on(letter.book, drafting_day(letter), ignoring).get(revision.sheet_id)
    if other and other != revision.based_on:
        carry_over(revision, other, letter.supplements.docket.pk if letter.supplements else None)


def _take(revision: Revision, by: User | None) -> Letter:
    letter = revision.amendment.letter
    take_draft(letter, by)
    if not Revision.objects.filter(pk=revision.pk).exists():
        raise Refused("This sheet has been removed from the letter.")
    revision.refresh_from_db()
    return letter


def _draft_of(letter: Letter, sheet: Sheet, starts: Mapping[int, Revision]) -> Revision:
    if sheet.schedule.book_id != letter.book.pk or sheet.is_contents:
        raise Refused(f"{sheet} is not a sheet that this letter can revise.")
    drafts = letter.amendment.revisions
    if draft := drafts.filter(sheet=sheet).first():
        return draft
    if drafts.count() >= MAX_SHEETS:
        raise Refused(
            f"A letter may have at most {MAX_SHEETS} sheets. File the rest in another letter."
        )
    start = starts.get(sheet.pk)
    draft = start_revision(letter.amendment, sheet, start)
    if start and letter.supplements and start.amendment.docket == letter.supplements.docket:
        # Its margin compares it with the tariff, not with the sheet that it is filed in place of.
        draft.based_on = footing_of(start)
        draft.save()
    return draft


def _spread(letter: Letter, rates: Sequence[Rate], but: Revision | None = None) -> list[Rate]:
    """Put the rates on every sheet that shows their series, and return those left unplaced."""
    starts = starting_points(letter)
    sheets = starts | {each.sheet_id: each for each in letter.amendment.revisions.all()}
    lines = RateLine.objects.filter(revision__in=[r for r in sheets.values() if r != but])
    wanted: dict[Sheet, dict[Rate, None]] = {}
    for line in lines.select_related("rate", "revision__sheet__schedule"):
        for rate in rates:
            if rate.succeeds(line.rate):
                wanted.setdefault(line.revision.sheet, {})[rate] = None
    for sheet, placed in wanted.items():
        _put(letter, _draft_of(letter, sheet, starts), list(placed))
    return [rate for rate in rates if not any(rate in placed for placed in wanted.values())]


def _put(letter: Letter, draft: Revision, rates: Sequence[Rate]) -> None:
    shown = draft.rates
    for rate in rates:
        shown = with_rate(shown, rate, letter.rules.months_shown)
    rewrite(draft, draft.text, shown)
