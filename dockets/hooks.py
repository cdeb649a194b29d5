"""The hooks through which higher packages add links, business and behavior to a docket."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from django.db import connection
from django.db.models import Model

from accounts.models import Commission, User
from accounts.roles import Viewer
from common.hooks import Hook
from common.record.masking import Mask
from dockets.business import Business
from dockets.citations.numbers import Cited
from dockets.models import Citation, Deadline, Docket, Document, Entry, Submission
from dockets.withholding.places import Place


@dataclass(frozen=True)
class Link:
    title: str
    url: str


@dataclass(frozen=True)
class Sequel:
    """A later act's effect on a report or an order, whose own text never changes."""

    entry_id: int
    # One word, such as `Withdrawn`.
    status: str
    sentence: str
    later: Link


sequels_in: Hook[[Docket], list[Sequel]] = Hook()

# The pages that a package keeps for a docket, as far as the viewer may open them.
docket_links: Hook[[Docket, Viewer], list[Link]] = Hook()
Linker = Callable[[Docket, Viewer], list[Link]]
# The models that every visit to a docket's page asks about, and that one query therefore probes.
_ALWAYS_PROBED: list[type[Model]] = []


def docket_has(docket: Docket, model: type[Model]) -> bool:
    """Tell a docket's page whether any row of `model` belongs to it. Each page asks only once.

    Building the ordinary queries would take longer than all the rest of the page.
    """
    known: dict[type[Model], bool] = vars(docket).setdefault("_has", {})
    if model not in known:
        models = [each for each in dict.fromkeys((model, *_ALWAYS_PROBED)) if each not in known]
        tables = (each._meta.db_table for each in models)
        probes = ", ".join(f"EXISTS (SELECT 1 FROM {each} WHERE docket_id = %s)" for each in tables)
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {probes}", [docket.pk] * len(models))
            known.update(zip(models, map(bool, cursor.fetchone()), strict=True))
    return known[model]


def where_docket_has(model: type[Model], linker: Linker, *others: Linker) -> Linker:
    """Combine linkers, and skip them for the public if the docket has no row of `model`."""
    _ALWAYS_PROBED.append(model)

    def links(docket: Docket, viewer: Viewer) -> list[Link]:
        is_concerned = viewer.is_authenticated or docket_has(docket, model)
        linkers = (linker, *others) if is_concerned else ()
        return [link for each in linkers for link in each(docket, viewer)]

    return links


# What a docket is about. Its deadlines, tasks and summary are worked out from these.
docket_business: Hook[[Docket], list[Business]] = Hook()
# The entry of the latest order that decided a docket, unless it was stricken.
deciding_entry: Hook[[Docket], Entry | None] = Hook()

# Called before the docket is locked, so that a package can take its own locks first.
accepting_filing: Hook[[Submission], None] = Hook()
filing_accepted: Hook[[Entry], None] = Hook()

# The documents that the site printed from a document. They are sealed with it.
printed_from: Hook[[Document], Iterable[Document]] = Hook()
# Where a package keeps its own public copy of a docket's words.
places_of_words: Hook[[Docket], Iterable[Place]] = Hook()
words_withheld: Hook[[Docket, Mask, User], None] = Hook()
# A document was sealed because it contains withheld words. Its package may generate it again.
sealed_for_words: Hook[[Document, Mask], None] = Hook()

# The pages of the orders and letters that have these numbers, and the number of one in an entry.
numbered_pages: Hook[[Commission, Mapping[Citation.Kind, set[str]]], dict[Cited, Link]] = Hook()
number_of_entry: Hook[[Entry], list[Cited]] = Hook()

deadline_moved: Hook[[Deadline], None] = Hook()

# Daily duties. Each is called for each commission at least once a local day.
day_began: Hook[[Commission], None] = Hook()
