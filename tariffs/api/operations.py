"""API operations for reading a tariff as of a date, and for loading sheets and rates."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from django import forms
from django.http import FileResponse

from accounts.api.shapes import COMMISSION, UTILITY, of_utility
from accounts.models import Commission, User, Utility
from accounts.roles import AUDIT_STAFF, STAFF, Viewer
from common.api import filters
from common.api.export import Table
from common.api.inputs import Input
from common.api.tables import answering, with_answers
from common.web.uploads import Reply, Upload
from tariffs.api.shapes import (
    LOAD,
    REVISION,
    SECTION,
    DatedRateShape,
    InterestRateShape,
    TariffShape,
)
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.forms import (
    ContentsForm,
    GasCostRatesForm,
    LoadSheetsForm,
    TariffRatesForm,
    UrdbExportForm,
    UrdbLoadForm,
    VoidLoadForm,
)
from tariffs.interest.forms import NotifiedRateForm, PrimeRatesForm
from tariffs.interest.rates import enter_notified_rate, import_prime_rates, known_quarters
from tariffs.loading import load_contents, load_sheets
from tariffs.models import Revision
from tariffs.rate_loading import load_rates
from tariffs.rates import import_gas_cost_rates
from tariffs.tenures import sheets_on
from tariffs.urdb import load_urdb, urdb_record
from tariffs.views.book import find_book
from tariffs.views.urdb import as_file
from tariffs.voiding import void_load


class OnForm(forms.Form):
    on = forms.DateField(
        label="The date. The default is today in the commission's time zone", required=False
    )


def _tariff(utility: Utility, viewer: Viewer, on: date | None) -> dict[str, Any]:
    book, day = find_book(utility.commission, utility.slug), on or utility.commission.today()
    sheets = sheets_on(book, day) if book.pk else []
    for each in sheets:
        each.amendment.book = book
    return {"on": day, "designation": book.designation, "sheets": sheets}


def _rates(utility: Utility, viewer: Viewer, on: date | None) -> list[RatePeriod]:
    day = on or utility.commission.today()
    return [period for period in rate_periods(utility) if period.covers(day)]


def _all_rates(commission: Commission) -> Iterator[RatePeriod]:
    for utility in commission.utilities.all():
        yield from rate_periods(utility)


def _sheets(form: LoadSheetsForm) -> dict[str, Any]:
    names = ("code", "title", "kind", "effective_on", "citation", "first_position")
    return {name: form.cleaned_data[name] for name in names} | {"pages": form.pages()}


def _table(form: forms.Form) -> dict[str, Any]:
    details = dict(form.cleaned_data)
    return {"upload": details.pop("file"), **details}


def _load_prime(
    commission: Commission, upload: Upload, citation: str, answers: Any, by: User
) -> None:
    def load(replies: list[Reply]) -> None:
        given = {reply.key: reply.value for reply in replies}
        import_prime_rates(commission, upload, citation=citation, answers=given, by=by)

    answering(answers, load)


def _load_rates(utility: Utility, upload: Upload, citation: str, answers: Any, by: User) -> None:
    def load(replies: list[Reply]) -> None:
        given = {reply.key: reply.value for reply in replies}
        load_rates(utility, upload, citation=citation, answers=given, by=by)

    answering(answers, load)


def _urdb(utility: Utility, viewer: Viewer, on: date | None, **customer: str) -> FileResponse:
    return as_file(urdb_record(utility, on or utility.commission.today(), **customer))


_operations = [
    UTILITY.view("tariff/", "Read a tariff on a day", TariffShape, _tariff, query=OnForm),
    REVISION.read("Read a revision of a sheet"),
    REVISION.listing(
        "revisions/",
        "List revisions of sheets",
        {
            **of_utility("amendment__book__utility"),
            "schedule": filters.text("sheet__schedule__code", "A schedule's code"),
            "state": filters.one_of("state", Revision.State.values),
            **filters.days("effective_on", "effective"),
        },
    ),
    UTILITY.view("rates/", "List rates on a day", DatedRateShape, _rates, query=OnForm, many=True),
    UTILITY.view(
        "rates/history/",
        "List every rate of a utility",
        DatedRateShape,
        lambda utility, viewer: rate_periods(utility),
        many=True,
    ),
    COMMISSION.view(
        "interest-rates/",
        "List interest rates",
        InterestRateShape,
        lambda commission, viewer: known_quarters(commission),
        many=True,
    ),
    UTILITY.act(
        "tariff/sheets/",
        "Load sheets of an existing tariff",
        STAFF,
        load_sheets,
        Input(LoadSheetsForm, arguments=_sheets),
        gives="nothing",
    ),
    UTILITY.act(
        "tariff/contents/",
        "Load a table of contents",
        STAFF,
        load_contents,
        ContentsForm,
        gives=REVISION,
    ),
    UTILITY.act(
        "rates/",
        "Load a table of rates",
        STAFF,
        _load_rates,
        with_answers(Input(TariffRatesForm, arguments=_table)),
        gives="nothing",
    ),
    UTILITY.act(
        "rates/urdb/",
        "Load URDB records",
        STAFF,
        load_urdb,
        Input(UrdbLoadForm, arguments=_table),
        gives=LOAD,
    ),
    UTILITY.download(
        "rates/urdb/", "Export a class's rates as URDB JSON", _urdb, query=UrdbExportForm
    ),
    LOAD.siblings("tariff/loads/", "List loads of sheets and rates"),
    LOAD.read("Read a load"),
    LOAD.act("void/", "Void a load", STAFF, void_load, VoidLoadForm),
    UTILITY.act(
        "gas-cost-rates/",
        "Load PGA and ACA rates",
        AUDIT_STAFF,
        import_gas_cost_rates,
        Input(GasCostRatesForm, arguments=_table),
        gives="nothing",
    ),
    COMMISSION.act(
        "prime-rates/",
        "Load prime rates",
        AUDIT_STAFF,
        _load_prime,
        with_answers(Input(PrimeRatesForm, arguments=_table)),
        gives="nothing",
    ),
    COMMISSION.act(
        "interest-rates/",
        "Enter a notified interest rate",
        AUDIT_STAFF,
        enter_notified_rate,
        NotifiedRateForm,
        gives="nothing",
    ),
]
operations = [replace(each, section=SECTION) for each in _operations]

tables = [
    REVISION.table("revisions"),
    Table("rates", DatedRateShape, _all_rates),
    Table("interest_rates", InterestRateShape, known_quarters),
]
