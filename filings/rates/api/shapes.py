"""Mechanisms, calculations and their results as the API sends them."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from rest_framework.fields import DictField, SerializerMethodField, UUIDField

from accounts.api.figures import StepShape
from accounts.api.resources import Resource
from accounts.api.shapes import COMMISSION
from accounts.profile.mechanisms import Mechanism
from accounts.roles import Viewer
from common.api.errors import ProblemShape
from common.api.shapes import Day, Figure, Flag, JobShape, Shape, Text, Texts, Whole, page_link
from filings.advice.api.shapes import LETTER
from filings.rates.api.declarations import schema_of
from filings.rates.defined.models import MethodVersion
from filings.rates.mechanisms import method_of
from filings.rates.models import RateFiling
from filings.rates.precedents import recalled_by

SECTION = "Rate filings"


def _calculations(viewer: Viewer) -> QuerySet[RateFiling]:
    filings = RateFiling.objects.visible_to(viewer).defer("packed_entries", "packed_proposal")
    return filings.prefetch_related(
        "utility__commission", "division", "letter", "method_version__commission"
    )


CALCULATION = Resource(
    SECTION, "calculations/<uuid:calculation_id>/", _calculations, ("pk",), "utility__commission"
)
METHOD_VERSION = COMMISSION.child(
    "methods/<slug:method_key>/<int:version_number>/",
    MethodVersion.objects.visible_to,
    "commission",
    "key",
    "number",
    section=SECTION,
)


@dataclass(frozen=True)
class Offered:
    """A mechanism, with the latest version of its method if staff defined that."""

    terms: Mechanism
    version: MethodVersion | None


class MechanismShape(Shape):
    """A kind of rate filing that a commission accepts."""

    key = Text(source="terms.key")
    title = Text(source="terms.title")
    method = Text(source="terms.method")
    method_version = METHOD_VERSION.link(
        source="version", allow_null=True, help_text="The latest. Null for a method of the library."
    )
    industries = Texts(source="terms.industries")
    utilities = Texts(
        source="terms.utilities", help_text="If any are named, it is open to those alone."
    )
    retired = Flag(source="terms.retired")
    by_division = Flag(source="terms.by_division")
    inputs = SerializerMethodField(help_text="The JSON Schema of its inputs.")
    past_figures = SerializerMethodField(help_text="The schema of an earlier filing's figures.")

    def get_inputs(self, mechanism: Offered) -> dict[str, Any]:
        return schema_of(method_of(mechanism.terms, mechanism.version).inputs)

    def get_past_figures(self, mechanism: Offered) -> dict[str, Any]:
        return schema_of(recalled_by(method_of(mechanism.terms, mechanism.version)))


@CALCULATION.shown_as
class CalculationShape(Shape):
    """A rate calculation, which is filed with a letter."""

    url = CALCULATION.link()
    page = page_link()
    id = UUIDField()
    commission = Text(source="utility.commission.slug")
    utility = Text(source="utility.slug")
    division = Text(source="division.name", allow_null=True)
    mechanism = Text(source="mechanism_key")
    method_version = METHOD_VERSION.link(
        source="method_version", allow_null=True, help_text="Null for a method of the library."
    )
    title = Text()
    effective_on = Day()
    version = Whole()
    filed = Flag()
    letter = LETTER.link(source="letter", allow_null=True)
    result = CALCULATION.link("result/")


class ProposedRateShape(Shape):
    output = Text()
    name = Text()
    per = Text()
    computed = Figure()
    asked = Figure()


class CalculationResultShape(Shape):
    """A calculation's inputs, results, proposed rates and steps."""

    calculation = CALCULATION.link(source="filing")
    inputs = DictField(source="filing.entered.inputs")
    problems = ProblemShape(many=True, help_text="While a draft has any, it has no outputs.")
    outputs = DictField(child=Text())
    rates = ProposedRateShape(many=True)
    steps = StepShape(many=True)


class TestResultShape(Shape):
    title = Text()
    passed = Flag(allow_null=True, help_text="Null if the record has nothing to check against.")
    words = Text()


class CalculationCheckShape(Shape):
    """The checks of a draft, or of staff's latest recomputation of a filed calculation."""

    job = JobShape(allow_null=True)
    checks = TestResultShape(many=True)
    warnings = Texts(help_text="Figures that may be in the wrong unit.")
