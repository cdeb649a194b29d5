"""An audit's figures and findings as the API sends them."""

from typing import Any

from rest_framework.fields import DictField

from common.api.shapes import Day, Figure, Flag, OneOf, Shape, Text, Texts, Whole
from ratemaking.aca.results import AuditResult, Kind
from ratemaking.aca.summary import as_data


class FaultShape(Shape):
    kind = OneOf([kind.value for kind in Kind])
    amount = Figure()
    months = Texts()


class AdjustmentShape(Shape):
    title = Text(source="label")
    amount = Figure()


class TestShape(Shape):
    name = Text()
    performed = Flag()
    remark = Text()


class UntestedShape(Shape):
    item = Text()
    title = Text(source="label")
    amount = Figure()
    months = Texts()
    reason = Text()


class CoverageShape(Shape):
    """The tested and untested parts of the ending balance. Null in a run of release 0.1.0."""

    tested = Figure(allow_null=True)
    supported_by_hand = Figure(allow_null=True)
    untested = Figure(allow_null=True)
    untested_gross = Figure(allow_null=True, help_text="Without regard to sign.")
    within_tolerance = Figure(allow_null=True, help_text="Differences passed without adjustment.")
    within_tolerance_gross = Figure(allow_null=True, help_text="Without regard to sign.")


class AccountResultShape(Shape):
    name = Text()
    filed = DictField(child=Figure(), help_text="Each line of the account, such as `ending`.")
    audited = DictField(child=Figure())
    sales_volume = Figure()
    divisor = Figure(allow_null=True, help_text="The sales by which the balance is divided.")
    factor = Figure(
        allow_null=True,
        help_text="Null until sales are projected, or if sub-accounts have factors.",
    )
    findings = FaultShape(many=True)
    adjustments = AdjustmentShape(many=True)
    tests = TestShape(many=True)
    coverage = CoverageShape()
    untested = UntestedShape(many=True)
    notes = Texts()


class ClassFactorShape(Shape):
    customer_class = Text(source="class")
    factor = Figure(help_text="The sum of the factors that the class pays.")


class DivisionResultShape(AccountResultShape):
    unit = Text(help_text="The unit of sales. It is blank for the commission's usual unit.")
    accounts = AccountResultShape(many=True, required=False, help_text="Its sub-accounts, if any.")
    class_factors = ClassFactorShape(many=True, required=False)


class BillsShape(Shape):
    tested = Figure()
    wrong = Figure()
    over_billed = Figure()
    under_billed = Figure()


class ResultShape(Shape):
    """The account as filed and as audited. A negative balance is owed to customers."""

    divisions = DivisionResultShape(many=True)
    net_findings = Figure()
    coverage = CoverageShape()
    bills = BillsShape(required=False)

    def to_representation(self, instance: AuditResult) -> Any:
        return super().to_representation(as_data(instance))


class StatementShape(Shape):
    number = Whole()
    title = Text(source="statement.title")
    exception = Text(source="statement.exception")
    discussion = Text(source="statement.discussion")
    amount = Figure(source="statement.amount")
    effect = Text(source="statement.effect")
    step = Text(source="statement.amount_key", help_text="The amount's key among the run's steps.")


class ResponseShape(Shape):
    agrees = Flag()
    text = Text()
    given_on = Day()


class FindingShape(StatementShape):
    """An audit finding as it was sent to the company, with the company's response."""

    commission = Text(source="finding.audit.docket.commission.slug")
    docket = Text(source="finding.audit.docket.number")
    kind = Text(source="finding.kind", help_text="Blank for an auditor's own finding.")
    sending = Whole(
        source="sent.pk",
        help_text="The id to cite in a response. It changes when a revised finding is sent.",
    )
    sent_on = Day(source="sent.sent_on")
    response = ResponseShape(allow_null=True)
    reply = Text(source="filed_reply", help_text="Staff's reply, once the report is filed.")
