"""The API operations for case types, filing types and the outcome of a motion."""

from collections.abc import Iterable

from django.db.models import Q

from accounts.api.resources import CLERK
from accounts.api.shapes import COMMISSION
from accounts.models import Commission
from common.api import filters
from common.api.errors import Faults
from common.api.inputs import Input
from common.api.shapes import Flag, OneOf, Shape, Text, Whole
from dockets.api.resources import ENTRY, KEEPING
from dockets.filing.forms import DispositionForm
from dockets.forms import ReasonForm
from dockets.models import Entry
from dockets.motions import record_disposition, void_disposition


class ScheduleStepShape(Shape):
    """A date of a standard schedule."""

    title = Text()
    days = Whole(help_text="Calendar days from the opening of the docket.")
    kind = Text(help_text="Such as deadline, comments or hearing.")
    met_by = Text(help_text="The key of the filing type that is due, or blank.")
    due_from = Text(help_text="From whom it is due: anyone, the applicant or the others.")


class CaseTypeShape(Shape):
    """A type of case that a commission hears."""

    key = Text()
    name = Text()
    opens_with = Text(help_text="The key of the filing type of its first entry.")
    opened_by = OneOf(("anyone", "utility", "commission", "site"))
    respondent = Flag(help_text="True if it is brought against a utility.")
    number = Text(help_text="The format of its numbers. Blank for the commission's general one.")
    schedule = ScheduleStepShape(many=True)
    offered = Flag()


class FilingTypeShape(Shape):
    """A type of filing in a commission's dockets."""

    key = Text()
    name = Text()
    filed_by = OneOf(("anyone", "parties", "commission", "site"))
    awaits_ruling = Flag()
    offered = Flag()


def require_filing_type(key: str) -> None:
    """Answer 400 unless the key is a filing type of some commission."""
    if key not in Entry.Kind.values:
        types = (each.profile.filing_types for each in Commission.objects.all())
        _require_among(key, (each.key for own in types for each in own), "kind")


def _of_filing_type(key: str) -> Q:
    require_filing_type(key)
    return Q(kind=key)


def _of_case_type(key: str) -> Q:
    types = (each.profile.case_types for each in Commission.objects.all())
    _require_among(key, (each.key for own in types for each in own), "case_type")
    return Q(case_type=key)


def _require_among(key: str, keys: Iterable[str], name: str) -> None:
    """Refuse an unknown key, so that a misspelling is not mistaken for an empty list."""
    if key not in (known := dict.fromkeys(keys)):
        raise Faults(400, [(name, f"Send one of: {', '.join(known)}.")])


FILING_TYPE = filters.text(_of_filing_type, "A filing type's key, such as motion")
CASE_TYPE = filters.text(_of_case_type, "A case type's key, such as rate_case")

operations = [
    COMMISSION.view(
        "case-types/",
        "List a commission's case types",
        CaseTypeShape,
        lambda commission, viewer: commission.profile.case_types,
        many=True,
    ),
    COMMISSION.view(
        "filing-types/",
        "List a commission's filing types",
        FilingTypeShape,
        lambda commission, viewer: commission.profile.filing_types,
        many=True,
    ),
    ENTRY.act(
        "outcome/",
        "Record the ruling on a motion",
        CLERK,
        record_disposition,
        Input(DispositionForm, lambda motion, user: {"motion": motion}),
        section=KEEPING,
        note="`entry` is the number of the ruling or the order.",
    ),
    ENTRY.act(
        "outcome/remove/",
        "Remove a motion's outcome that was recorded in error",
        CLERK,
        void_disposition,
        ReasonForm,
        section=KEEPING,
    ),
]
