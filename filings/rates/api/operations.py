"""The API's operations for preparing, checking, filing and recomputing a rate calculation."""

from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import FileResponse

from accounts.api.resources import FILER
from accounts.api.shapes import COMMISSION, UTILITY, of_utility
from accounts.models import Commission, User, Utility
from accounts.roles import AUDIT_STAFF, Viewer, commissions_of, require_filer, utilities_of
from common.api import filters
from common.api.errors import Faults
from common.api.export import Table
from common.api.inputs import Input
from common.api.paging import in_batches
from common.web.downloads import download
from common.web.uploads import Upload
from dockets.sealing import log_reading
from filings.advice.api.shapes import LETTER
from filings.advice.forms import LossForm
from filings.rates import drafts
from filings.rates.api.forms import ClaimsForm, InputsForm, PastForm, StartForm, TableForm
from filings.rates.api.shapes import (
    CALCULATION,
    SECTION,
    CalculationCheckShape,
    CalculationResultShape,
    MechanismShape,
    Offered,
)
from filings.rates.checks import against_the_record
from filings.rates.due_dates import expect_no_more
from filings.rates.letters import draft_its_letter, file_calculation
from filings.rates.mechanisms import mechanisms_of, version_for
from filings.rates.models import SEE_CHECKS, RateFiling, Recomputation
from filings.rates.precedents import enter_past_filing
from filings.rates.printing import live_workbook
from filings.rates.proposals import calculate, propose
from filings.rates.recomputation import recompute_again
from filings.rates.warnings import percent_warnings, unit_warnings
from ratemaking.aca.workbooks import XLSX
from ratemaking.errors import CannotCalculate
from ratemaking.methods.reading import BadInputs


def jobs(viewer: Viewer) -> list[QuerySet]:
    staff = Q(utility__commission__in=commissions_of(viewer, *SEE_CHECKS), filed=True)
    return [RateFiling.objects.filter(staff | Q(utility__in=utilities_of(viewer))).values("job")]


def _faults(error: CannotCalculate) -> list[tuple[str | None, str]]:
    if isinstance(error, BadInputs):
        return [(f"inputs.{each.path}", each.message) for each in error.problems]
    return [(None, str(error))]


def _calculating(act: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(act)
    def explained(*args: Any, **kwargs: Any) -> Any:
        try:
            return act(*args, **kwargs)
        except CannotCalculate as error:
            raise Faults(422, _faults(error)) from None

    return explained


def _mechanisms(commission: Commission, viewer: Viewer) -> list[Offered]:
    every = mechanisms_of(commission).filings
    return [Offered(each, version_for(commission, each)) for each in every]


def _log_sealed_reading(filing: RateFiling, viewer: Viewer) -> None:
    """Log access to the letter's sealed documents, whose figures the result shows."""
    if filing.letter and filing.letter.entry:
        for document in filing.letter.entry.documents.filter(sealed=True):
            log_reading(document, viewer)


def _workbook(filing: RateFiling, viewer: Viewer) -> FileResponse:
    _log_sealed_reading(filing, viewer)
    proposal = filing.proposal if filing.filed else propose(filing)
    return download(*live_workbook(filing, proposal), XLSX)


def _result(filing: RateFiling, viewer: Viewer) -> dict[str, Any]:
    _log_sealed_reading(filing, viewer)
    shown = {"filing": filing, "problems": [], "outputs": {}, "rates": [], "steps": []}
    try:
        proposal = filing.proposal if filing.filed else propose(filing)
    except CannotCalculate as error:
        problems = [{"field": path or "inputs", "message": words} for path, words in _faults(error)]
        return shown | {"problems": problems}
    outputs, steps = proposal.result.plain_outputs, proposal.result.paper.steps.values()
    return shown | {"outputs": outputs, "rates": proposal.rates, "steps": steps}


def _public_results(commission: Commission) -> Iterator[dict[str, Any]]:
    filed = CALCULATION.rows(AnonymousUser()).filter(utility__commission=commission)
    return (_result(filing, AnonymousUser()) for filing in in_batches(filed, 20))


def _checks(filing: RateFiling, user: User) -> dict[str, Any]:
    require_filer(user, filing.utility, *SEE_CHECKS)
    if filing.filed:
        run = Recomputation.seen.visible_to(user).filter(filing=filing).last()
        return {"job": filing.job, "checks": run.checks if run else [], "warnings": []}
    result = calculate(filing)
    warnings = unit_warnings(filing, result) + percent_warnings(filing, result)
    return {"job": None, "checks": against_the_record(filing, result), "warnings": warnings}


@transaction.atomic
def _start(utility: Utility, mechanism: str, inputs: Any, by: User, **series: Any) -> RateFiling:
    filing = drafts.start_filing(utility, mechanism, **series, by=by)
    drafts.enter_inputs(filing, inputs or {}, by=by)
    return filing


def _upload(filing: RateFiling, key: str, file: Upload, by: User) -> None:
    drafts.upload_table(filing, key, file, by=by)


def _claim(filing: RateFiling, claims: list[dict[str, Any]], by: User) -> None:
    drafts.claim_rates(filing, {row["output"]: row["rate"] for row in claims}, by=by)


def _past(utility: Utility, mechanism: str, **given: Any) -> None:
    enter_past_filing(utility, mechanism, **given)


def _of(utility: Utility, user: User) -> dict[str, Any]:
    return {"utility": utility}


operations = [
    COMMISSION.view(
        "mechanisms/",
        "List rate mechanisms and their inputs",
        MechanismShape,
        _mechanisms,
        many=True,
        section=SECTION,
    ),
    CALCULATION.listing(
        "calculations/",
        "List calculations",
        {
            **of_utility(),
            "mechanism": filters.text("mechanism_key", "A mechanism's key"),
            **filters.days("effective_on", "effective"),
        },
        ("-effective_on", "-pk"),
        note="A utility's filers also see its drafts.",
    ),
    CALCULATION.read("Read a calculation"),
    CALCULATION.view("result/", "Read a calculation's result", CalculationResultShape, _result),
    CALCULATION.download(
        "workbook/", "Download a calculation's live workbook", _calculating(_workbook)
    ),
    UTILITY.act(
        "calculations/",
        "Start a calculation",
        FILER,
        _start,
        Input(StartForm, _of),
        gives=CALCULATION,
        note="Figures in the record are filled in. Repeating the request returns the same draft.",
    ),
    CALCULATION.act("inputs/", "Enter inputs", FILER, drafts.enter_inputs, InputsForm),
    CALCULATION.act("tables/", "Upload inputs as a table", FILER, _upload, TableForm),
    CALCULATION.act(
        "version/",
        "Move a draft to the governing version of its method",
        FILER,
        drafts.take_governing_version,
        note="An input is kept if that version has it in the same unit.",
    ),
    CALCULATION.act("claims/", "Ask for other rates", FILER, _calculating(_claim), ClaimsForm),
    CALCULATION.view(
        "check/",
        "Check a calculation against the record",
        CalculationCheckShape,
        _calculating(_checks),
        roles=(*FILER, *SEE_CHECKS),
    ),
    CALCULATION.act(
        "letter/",
        "Draft a calculation's letter",
        FILER,
        _calculating(draft_its_letter),
        gives=LETTER,
        section=SECTION,
        note="Needed only to read or edit the letter before it is filed.",
    ),
    CALCULATION.act("file/", "File a calculation", FILER, _calculating(file_calculation), LossForm),
    CALCULATION.remove("Discard a calculation", FILER, drafts.discard_filing),
    CALCULATION.act("last/", "Expect no further filing", (*FILER, *AUDIT_STAFF), expect_no_more),
    CALCULATION.act("recompute/", "Recompute a filed calculation", AUDIT_STAFF, recompute_again),
    UTILITY.act(
        "past-calculations/",
        "Enter an earlier filing's figures",
        AUDIT_STAFF,
        _calculating(_past),
        Input(PastForm, _of),
        gives="nothing",
        section=SECTION,
    ),
]

tables = [
    CALCULATION.table("calculations"),
    Table("calculation_results", CalculationResultShape, _public_results),
]
