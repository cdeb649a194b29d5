"""Replacing a sheet that repeats the changes of a filing that was rejected, withdrawn or held.

The sheet as filed keeps the days on which it was in effect. A conformed sheet takes its place in
the order of filing, its state and its date, and has a number of its own.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from datetime import date

from django.db.models import Q
from django.utils.text import Truncator

from common.wording import listed, long_date
from tariffs import hooks
from tariffs.dated_rates import rates_on, rates_with_sheets
from tariffs.drafts import mark
from tariffs.lineage import Lineage
from tariffs.merging import Content, Keep, merge
from tariffs.models import Amendment, Book, Rate, RateLine, Revision, Schedule
from tariffs.numbering import assign_numbers
from tariffs.tenures import rebuild_tenures


def conform_sheets(
    book: Book, sheet_ids: Collection[int], day: date, dates: Mapping[int, date | None]
) -> None:
    """Conform, from `day`, each revision and draft of these sheets that needs it.

    `dates` has the effective dates that some revisions had before the act that called for this.
    Doing it again changes nothing.
    """
    inherits = Q(based_on__amendment__docket__isnull=False)
    inherits |= Q(amendment__docket=None, cancels__amendment__docket__isnull=False)
    heirs = Revision.objects.filter(inherits, sheet__in=sheet_ids)
    heirs = heirs.exclude(sheet__schedule__kind=Schedule.Kind.CONTENTS)
    amendments: dict[int, Amendment] = {}
    sources: dict[int, list[Revision]] = defaultdict(list)
    doubts: dict[int, list[str]] = defaultdict(list)
    for sheet_id in sorted(set(heirs.values_list("sheet", flat=True))):
        lineage = Lineage.of(sheet_id)
        for heir in lineage.live():
            if (content := lineage.content(heir)) == Content.of(heir):
                continue
            filing = heir.amendment.sequence
            if filing not in amendments:
                amendments[filing] = _copy_of(lineage.as_filed(heir).amendment)
            sources[filing] += lineage.failed_sources(heir)
            doubts[filing] += content.doubts
            lineage.add(_conformed(book, heir, amendments[filing], lineage.footing(heir), content))
            _retire(heir, day, dates.get(heir.pk, heir.effective_on))
        for draft in Revision.objects.filter(sheet=sheet_id, state=Revision.State.DRAFT).whole():
            _conform_draft(draft, lineage)
    if amendments:
        # The hook's listeners read the book as it now stands.
        rebuild_tenures(sheet_ids)
    for filing, amendment in amendments.items():
        _name(amendment, day, sources[filing])
        hooks.sheets_conformed(amendment, sources[filing], doubts[filing])


def rates_before(book: Book, sheets: Sequence[Revision], day: date) -> list[Rate]:
    """List the rates on `day` that a filing's sheets are compared with.

    A conformed sheet is compared with its own base. What it omits may have been in effect that day.
    """
    bases = [each.based_on for each in sheets if each.based_on and each.is_conformed]
    return rates_with_sheets(book, bases, day) if bases else rates_on(book.utility, day)


def _copy_of(filed: Amendment) -> Amendment:
    amendment = copy(filed)
    amendment.pk, amendment._state.adding, amendment._state.fields_cache = None, True, {}
    amendment.save()
    return amendment


def _conformed(
    book: Book, heir: Revision, amendment: Amendment, footing: Revision | None, content: Content
) -> Revision:
    revision = Revision(
        sheet=heir.sheet,
        amendment=amendment,
        state=heir.state,
        effective_on=heir.effective_on,
        resolution=heir.resolution,
        cancels=heir,
    )
    assign_numbers(book, [revision])
    book.save(update_fields=["next_serial"])
    _write(revision, footing, content)
    mark(amendment, [revision])
    revision.save(update_fields=["marks"])
    return revision


def _retire(heir: Revision, day: date, since: date | None) -> None:
    heir.effective_on = since if since and since <= day else None
    heir.state, heir.void_on = Revision.State.REPLACED, day
    heir.save(update_fields=["effective_on", "state", "void_on"])


def _conform_draft(draft: Revision, lineage: Lineage) -> None:
    """A draft is changed in place, and loses nothing that its filer typed."""
    if (footing := lineage.footing(draft)) != draft.based_on:
        base, ours, theirs = map(Content.of, (draft.based_on, draft, footing))
        content = merge(base, ours, theirs, Keep.OURS)
        draft.marks, draft.version = {}, draft.version + 1
        _write(draft, footing, Content(content.text, content.rates, draft.discontinues))


def _write(revision: Revision, footing: Revision | None, content: Content) -> None:
    """A sheet's limits do not apply, since they must not stand in the way of a rejection."""
    revision.based_on, revision.text = footing, content.text
    revision.discontinues = content.discontinues
    revision.save()
    RateLine.objects.filter(revision=revision).delete()
    RateLine.objects.bulk_create(RateLine(revision=revision, rate=rate) for rate in content.rates)


def _name(amendment: Amendment, day: date, sources: Sequence[Revision]) -> None:
    """The name is printed at the foot of each sheet."""
    words = f"{amendment.name}, as conformed on {long_date(day)}"
    if names := dict.fromkeys(each.amendment.as_filed.name for each in sources):
        words += f" to omit the changes of {listed(names)}"
    amendment.name = Truncator(words).chars(300)
    amendment.save(update_fields=["name"])
