"""The kinds of order. To add one, write a module with a `Kind`, and list it here."""

from typing import Any

from common.record.packing import unpack
from orders.kinds.audit_report import AuditReport
from orders.kinds.base import Kind
from orders.kinds.confirmation import Confirmation
from orders.kinds.erratum import Erratum
from orders.kinds.extension import Extension
from orders.kinds.free_form import FreeForm
from orders.kinds.interim import Interim
from orders.kinds.procedural import ProceduralRuling
from orders.kinds.protective import Protective
from orders.kinds.resolution import Resolution
from orders.kinds.review import Review
from orders.kinds.scheduling import Scheduling
from orders.kinds.suspension import Suspension
from orders.models import Draft, Matter

_ALL: tuple[type[Kind[Any]], ...] = (
    AuditReport,
    Resolution,
    Interim,
    Confirmation,
    Suspension,
    ProceduralRuling,
    Scheduling,
    Extension,
    Protective,
    Review,
    Erratum,
    FreeForm,
)
KINDS = {kind.key: kind for kind in _ALL}


def kind_of(matter: Matter, draft: Draft | None = None) -> Kind[Any]:
    """Return the matter's kind, with the terms and rulings of `draft` or of the latest draft."""
    kind, draft = KINDS[matter.kind], draft or matter.draft
    return kind(matter, unpack(draft.packed_terms, kind.terms_type), draft.rulings)
