"""Ledgers, their filings and quarterly reports as the API sends them."""

from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import SerializerMethodField, UUIDField

from accounts.api.resources import Resource
from accounts.roles import Viewer
from common.api.shapes import (
    DECIMAL,
    Day,
    Figure,
    Flag,
    Instant,
    Month,
    OneOf,
    Shape,
    Text,
    Whole,
    page_link,
)
from dockets.api.examination import Warnings
from dockets.api.resources import DOCKET, ENTRY
from filings.aca.as_read import cautions
from filings.aca.models import AcaFiling, Enclosure, LedgerUpload, ReportedBalance
from ratemaking.aca.inputs import Account
from ratemaking.rounding import cents

SECTION = "ACA filings"


def _ledgers(viewer: Viewer) -> QuerySet[LedgerUpload]:
    related = ("utility__commission", "filing__entry__docket__commission")
    return LedgerUpload.objects.visible_to(viewer).prefetch_related(*related)


def _filings(viewer: Viewer) -> QuerySet[AcaFiling]:
    filings = AcaFiling.objects.select_related("upload__utility", "deadline", "supersedes__entry")
    return filings.defer("upload__as_read").prefetch_related("entry__docket__commission")


LEDGER = Resource(
    SECTION, "ledgers/<uuid:ledger_id>/", _ledgers, ("pk",), "utility__commission", private=True
)
ENCLOSURE = LEDGER.child(
    "files/<int:file_id>/", lambda viewer: Enclosure.objects.all(), "upload", "pk"
)
ACA_FILING = ENTRY.child("aca-filing/", _filings, "entry", section=SECTION)


class LedgerFileShape(Shape):
    id = Whole()
    kind = OneOf(Enclosure.Kind.values)
    filename = Text()
    sha256 = Text(source="file_id")
    sealed = Flag()
    warnings = Warnings(lambda file: file.upload.utility.commission)


class AccountShape(Shape):
    division = Text()
    account = Text(source="name", help_text="The sub-account. Blank if there are none.")
    ending = SerializerMethodField(help_text="The ending balance as stated in the ledger.")

    @extend_schema_field(DECIMAL)
    def get_ending(self, account: Account) -> str:
        ending: Decimal = cents(account.months[-1].ending.value)
        return f"{ending:f}"


class ListedLedgerShape(Shape):
    url = LEDGER.link()
    page = page_link()
    id = UUIDField()
    commission = Text(source="utility.commission.slug")
    utility = Text(source="utility.slug")
    starts_on = Day()
    ends_on = Day()
    uploaded_at = Instant()
    filing = ACA_FILING.link(source="filing", allow_null=True, help_text="Null in a draft.")


@LEDGER.shown_as
class LedgerShape(ListedLedgerShape):
    """A ledger as it was read. Only the utility sees it."""

    accounts = AccountShape(source="ledger.accounts", many=True)
    unit = Text(source="definition.factor.unit", help_text="The unit of sales.")
    files = LedgerFileShape(source="enclosures", many=True)
    cautions = SerializerMethodField(
        help_text="Warnings of likely errors that do not prevent filing."
    )

    def get_cautions(self, upload: LedgerUpload) -> list[str]:
        return [] if hasattr(upload, "filing") else cautions(upload)


@ACA_FILING.shown_as
class AcaFilingShape(Shape):
    """A filed deferred account, such as an Actual Cost Adjustment."""

    url = ACA_FILING.link()
    commission = Text(source="entry.docket.commission.slug")
    utility = Text(source="upload.utility.slug")
    docket = Text(source="entry.docket.number")
    docket_url = DOCKET.link(source="entry.docket")
    entry = ENTRY.link(source="entry")
    received_at = Instant(source="entry.received_at")
    filed_on = Day()
    starts_on = Day(source="upload.starts_on")
    ends_on = Day(source="upload.ends_on")
    amends = Whole(
        source="supersedes.entry.number",
        allow_null=True,
        help_text="The number of the entry that this filing amends.",
    )
    decision_due = Day(source="deadline.due")


class ReportedBalanceShape(Shape):
    division = Text(source="division.name")
    account = Text(required=False, help_text="The sub-account, if there are any.")
    balance = Figure(source="value")

    def to_representation(self, instance: ReportedBalance) -> Any:
        data = super().to_representation(instance)
        return {name: value for name, value in data.items() if value or name != "account"}


class QuarterlyReportShape(Shape):
    """A quarter's unaudited balances. Only the utility and the audit staff can see them."""

    quarter = Month(help_text="The first month of the quarter.")
    balances = ReportedBalanceShape(many=True)
    remarks = Text()
    filed_on = Day()
