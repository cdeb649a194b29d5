"""Everything that someone with no account can get from the site, found from its routes."""

import html
import re
import zipfile
from io import BytesIO
from itertools import product
from urllib.parse import unquote

from django.core.cache import cache
from django.db.models import Q

from audits.models import Recalculation
from dockets.hearings.models import Exhibit, Hearing
from dockets.models import Docket, Document, Entry, Party
from filings.advice.models import Letter
from filings.rates.models import RateFiling
from orders.models import ConferencePaper, Directive, Matter
from tariffs.models import Revision
from tests.routes import routes, sample_address
from tests.world import pdf_text, visitor

# These hold nothing of any docket, and are slow: the API's description, signing in, and the plots
# of a tariff's rates.
_WITHOUT_DATA = re.compile(
    r"/api/v1/(docs|schema|exports/schema)/|/accounts/|/healthz|.*/(tariffs|bills)/.*\.svg"
)
_PART = re.compile(r"<\w+:(\w+)>")
_SYNONYMS = {
    "commission_slug": "commission",
    "docket_number": "number",
    "entry_number": "entry",
    "document_number": "document",
    "paragraph_number": "paragraph",
    "run_number": "run",
    "utility_slug": "slug",
    "utility": "slug",
    "paper_id": "paper",
}


def _rows(commission):
    """For each row of the record, the parts by which a route can name it."""

    def parts(model, *only, **lookups):
        rows = model.objects.filter(*only).order_by().values_list(*lookups.values())
        return [dict(zip(lookups, row, strict=True)) for row in rows]

    entry = {"number": "entry__docket__number", "entry": "entry__number"}
    paragraph = {"number": "order__entry__docket__number", "paragraph": "number"}
    run = parts(Recalculation, number="audit__docket__number", run="number")
    by_letter = Q(amendment__letter__isnull=False)
    return [
        {},
        *({"slug": each.slug} for each in commission.utilities.all()),
        *parts(Docket, number="number"),
        *parts(Entry, number="docket__number", entry="number"),
        *parts(Document, **entry, document="number"),
        *parts(Document, **entry, document="number", name="number"),
        *(each | {"page": 1} for each in parts(Document, **entry, document="number")),
        *parts(Party, number="docket__number", party_id="pk"),
        *parts(Hearing, number="docket__number", hearing_id="pk"),
        *parts(Exhibit, number="docket__number", exhibit_id="pk"),
        *parts(Matter, number="docket__number", pk="pk"),
        *parts(Matter, number="docket__number", matter_id="pk"),
        *parts(Directive, **paragraph, pk="order__matter"),
        *parts(Directive, **paragraph, entry="order__entry__number"),
        *run,
        *(each | {"key": "jellico.audited.ending"} for each in run),
        *(each | {"division": "jellico"} for each in run),
        *parts(ConferencePaper, pk="conference"),
        *parts(ConferencePaper, conference_id="conference"),
        *parts(ConferencePaper, pk="conference", paper="pk"),
        *parts(ConferencePaper, conference_id="conference", paper="pk"),
        *parts(Letter, pk="pk"),
        *parts(Letter, letter_id="pk"),
        *parts(RateFiling, pk="pk"),
        *parts(RateFiling, calculation_id="pk"),
        *parts(Revision, by_letter, slug="amendment__book__utility__slug", pk="pk"),
    ]


def addresses(commission, queries=()):
    """Each public route, for every row that it can name, or else once with sample parts."""
    rows = _rows(commission)
    for route, pattern in routes():
        if pattern.callback.access_rule.signed_in or _WITHOUT_DATA.match(route):
            continue
        names = {_SYNONYMS.get(name, name) for name in _PART.findall(route)} - {"commission"}
        fitting = [row | {"commission": commission.slug} for row in rows if set(row) == names]
        filled = [_filled(route, row) for row in fitting] or [sample_address(route)]
        asked = [f"?q={each}" for each in queries] if re.search("search/|/read/$", route) else [""]
        yield from dict.fromkeys(map("".join, product(filled, asked)))


def _filled(route, row):
    return _PART.sub(lambda part: str(row[_SYNONYMS.get(part[1], part[1])]), route)


def public_texts(commission, queries=()):
    """What each address answers, headers included, with PDFs and archives opened."""
    client, texts = visitor(), {}
    for address in addresses(commission, queries):
        cache.clear()  # The API limits how often one visitor may ask.
        response = client.get(address)
        assert response.status_code < 500 and response.status_code != 429, address
        texts[address] = unquote(f"{response.headers} {_words(response.getvalue())}").lower()
    return texts


def _words(content):
    if content.startswith(b"%PDF"):
        return pdf_text(content)
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(BytesIO(content))
        return " ".join(f"{name} {_words(archive.read(name))}" for name in archive.namelist())
    return html.unescape(content.decode(errors="replace"))


def showing(texts, *words):
    return [address for address, text in texts.items() if any(w.lower() in text for w in words)]
