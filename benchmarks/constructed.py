"""A constructed record of any size, written straight to the tables. Django must be set up."""

import random
from datetime import UTC, date, datetime, timedelta
from itertools import accumulate

from django.db import connection, transaction

from accounts.models import Commission, Utility
from common.pdf.rendering import PDF
from common.record.files import store
from demo.stage import Stage
from dockets.models import Docket, Document, Entry
from dockets.search.index import DOCKET
from dockets.search.labels import labels_of
from dockets.search.models import Passage
from dockets.search.terms import docket_terms, terms_of
from tariffs.books import book_of
from tariffs.loading import Page, load_sheets
from tariffs.models import Book

ENTRIES_A_DOCKET = 25
UTILITIES = 50
# One entry in 5,000 has the rare word, one in three the common, and one in 50 the phrase.
RARE, COMMON, PHRASE = "zircon", "tariff", "pipeline easement"
_FIRST_DAY = date(2001, 1, 1)
_WORDS_AN_ENTRY = 40


def build(commission: Commission, dockets: int) -> None:
    chance = random.Random(1)
    syllables = [c + v for c in "bdfgklmnprt" for v in "aiou"]
    vocabulary = ["".join(chance.choices(syllables, k=3)) + "k" for _ in range(20_000)]
    weights = list(accumulate(1 / rank for rank in range(20, len(vocabulary) + 20)))
    utilities = Utility.objects.bulk_create(
        Utility(
            commission=commission, slug=f"gas-{n}", name=f"Gas Company {n}", short_name=f"Gas {n}"
        )
        for n in range(UTILITIES)
    )
    file = store(b"%PDF-1.7 constructed")

    def text(serial: int) -> str:
        words = chance.choices(vocabulary, cum_weights=weights, k=_WORDS_AN_ENTRY)
        planted = {RARE: 5_000, COMMON: 3, PHRASE: 50}
        words[5:5] = [word for word, every in planted.items() if serial % every == 0]
        return " ".join(words)

    for first in range(0, dockets, 200):
        with transaction.atomic():
            batch = Docket.objects.bulk_create(
                Docket(
                    commission=commission,
                    number=f"{n // 1000 + 1:02}-{n % 1000 + 1:05}",
                    kind="Petition",
                    caption=f"Petition of {utilities[n % UTILITIES]} about {text(1)[:40]}",
                    utility=utilities[n % UTILITIES],
                    opened_on=_FIRST_DAY + timedelta(days=n * 9000 // dockets),
                    standing="This docket is constructed.",
                )
                for n in range(first, min(first + 200, dockets))
            )
            entries = Entry.objects.bulk_create(
                Entry(
                    docket=docket,
                    number=number,
                    kind=chance.choice(Entry.Kind.values),
                    title=f"Paper {number} on {text(1)[:30]}",
                    filed_by=str(docket.utility),
                    received_at=datetime.combine(docket.opened_on, datetime.min.time(), UTC),
                    filed_on=docket.opened_on + timedelta(days=number),
                )
                for docket in batch
                for number in range(1, ENTRIES_A_DOCKET + 1)
            )
            Document.objects.bulk_create(
                Document(
                    entry=e, number=1, title="Paper", filename="a.pdf", media_type=PDF, file=file
                )
                for e in entries
            )
            passages = [_caption(docket) for docket in batch]
            passages += [_inside(entry, text(entry.pk)) for entry in entries]
            for passage in passages:
                passage.terms = " ".join([passage.terms, *labels_of(passage)])
            Passage.objects.bulk_create(passages, batch_size=500)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE" if connection.vendor == "postgresql" else "ANALYZE")


def _caption(docket: Docket) -> Passage:
    passage = _passage(docket, f"docket:{docket.pk}", docket.caption, docket.opened_on)
    passage.kind, passage.is_heading, passage.title = DOCKET, True, docket.caption
    passage.terms += " " + " ".join(docket_terms(docket.number))
    return passage


def _inside(entry: Entry, text: str) -> Passage:
    passage = _passage(entry.docket, f"entry:{entry.pk}", text, entry.filed_on)
    passage.entry, passage.kind = entry, entry.kind
    return passage


def _passage(docket: Docket, key: str, text: str, day: date) -> Passage:
    return Passage(
        key=key,
        result=key,
        commission_id=docket.commission_id,
        utility_id=docket.utility_id,
        docket=docket,
        day=day,
        is_heading=False,
        title="Paper",
        url=f"/{docket.commission.slug}/dockets/{docket.number}/",
        text=text,
        terms=" ".join(terms_of(text)),
    )


def load_book(stage: Stage, sheets: int) -> Book:
    """Schedules of ten sheets, each about a page of text, for the first utility."""
    utility = stage.commission.utilities.order_by("pk")[0]
    text = "\n\n".join(["The Company shall furnish gas under these constructed terms. " * 7] * 6)
    for n in range(sheets // 10):
        load_sheets(
            utility,
            [Page(text)] * 10,
            code=f"S{n}",
            title=f"Service {n}",
            effective_on=date(2020, 1, 1),
            citation="Constructed",
            by=stage.auditor,
        )
    return book_of(utility)
