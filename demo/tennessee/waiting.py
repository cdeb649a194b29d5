"""Constructed companies whose audits are each pending with a different role."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from django.core.files.base import ContentFile

from accounts.utilities import create_utility, revise_utility
from audits.approval import ask_approval
from audits.balances import enter_audited_balance
from audits.data_requests import request_data
from audits.reports import recommend
from audits.work import assign
from common.months import add_months, months_between, quarter_of
from common.spreadsheets import write_csv
from common.web.uploads import Upload
from demo.ledgers import Books, invoices_csv, ledger_csv, register_csv
from demo.stage import FILER, Stage
from demo.tennessee.case import Case
from demo.tennessee.petition import file_petition
from dockets.intake import receive
from filings.aca.enclosures import Papers
from filings.aca.quarterly import report_balances, start_quarterly_reports
from tariffs.interest.rates import import_prime_rates, prime_rates
from tariffs.rates import import_gas_cost_rates

_RATE = Decimal("7.50")
_BOOKS = Books(
    "All customers",
    opening=Decimal("12480.16"),
    january_sales=96_350,
    january_price=Decimal("0.5214"),
    pga_rate=Decimal("0.5150"),
    aca_rate=Decimal("0.0260"),
    interest_rate=_RATE,
)
_OBJECTION = (
    "The amount is a late charge that our pipeline billed after the month had closed. We request "
    "that it remain in the account, and we will provide the invoice."
)
_RULING = (
    "The Company has not produced the invoice, and a cost that is not supported cannot be "
    "recovered from customers."
)
_REQUEST = "Please provide the list of supplier invoices and the bill register for the period."


def leave_work_waiting(stage: Stage) -> None:
    """Create the companies and advance each audit to a different step."""
    today = stage.commission.today()
    billing_month = add_months(today, 2)

    def ago(days: int) -> date:
        return today - timedelta(days=days)

    with stage.on(ago(160)):
        _construct_prime_rates(stage, today)

    books = replace(_BOOKS, overstated_cost={4: Decimal("3120.00")}, january_sales=141_200)
    for_clerk = _file(stage, "Harpeth Valley", books, ago(150))
    books = replace(_BOOKS, overstated_cost={9: Decimal("1875.40")}, opening=Decimal("-8114.02"))
    for_panel = _file(stage, "Sequatchie", books, ago(140))
    for case, objection in ((for_clerk, ""), (for_panel, _OBJECTION)):
        case.send(on=ago(50))
        case.answer(on=ago(45), objection=objection)
        case.report(on=ago(30), billing_month=billing_month)
    for_clerk.set_down(on=ago(28), conference_on=ago(7))
    for_clerk.adopt(on=ago(7))
    for_panel.overrule(on=ago(8), reason=_RULING)
    for_panel.set_down(on=ago(6), conference_on=today)

    books = replace(_BOOKS, interest_rate=Decimal("6.75"), january_sales=58_900)
    for_manager = _file(stage, "Obion River", books, ago(120))
    for_manager.send(on=ago(15))
    for_manager.answer(on=ago(9))
    with stage.on(ago(2)):
        assign(for_manager.audit, assignee=stage.auditor, by=stage.manager)
        recommend(for_manager.audit, billing_month=billing_month, by=stage.auditor)
        ask_approval(for_manager.audit, by=stage.auditor)

    books = replace(_BOOKS, overstated_recovery={6: Decimal("900.00")}, january_sales=73_480)
    for_filer = _file(stage, "Caney Fork", books, ago(60), FILER)
    for_filer.send(on=ago(3))
    with stage.on(ago(3)):
        due = today + timedelta(days=11)
        request_data(for_filer.audit, question=_REQUEST, due=due, by=stage.auditor)

    books = replace(_BOOKS, overstated_cost={7: Decimal("2450.00")})
    books = replace(books, wrong_pga_rate={1: Decimal("0.5510")})
    _file(stage, "Holston Ridge", books, ago(12), with_papers=True)

    _report_quarters(stage, for_panel, ("-23420.55", "-31877.10"))
    _report_quarters(stage, for_filer, ("4310.20",))

    file_petition(stage)

    # It has no filer yet, which is the administrator's work.
    create_utility(
        stage.commission,
        name="Duck Hollow Gas Company",
        short_name="Duck Hollow",
        divisions=[],
        by=stage.administrator,
    )


def _report_quarters(stage: Stage, case: Case, balances: tuple[str, ...]) -> None:
    """Require reports for the last two quarters, and file one for each balance given."""
    utility, today = case.audit.filing.upload.utility, stage.commission.today()
    first = add_months(quarter_of(today), -6)
    with stage.on(today):
        citation = "staff's letter, constructed"
        start_quarterly_reports(utility, first_quarter=first, citation=citation, by=stage.manager)
        for n, balance in enumerate(balances):
            figures = {utility.divisions.get(): Decimal(balance)}
            quarter = add_months(first, 3 * n)
            report_balances(utility, quarter=quarter, balances=figures, by=case.filer)


def _papers(first_month: date, books: Books) -> Papers:
    invoice = b"Example Gas Marketing. Invoice G-108, constructed for the demonstration.\n"
    return Papers(
        invoice_list=Upload("invoices.csv", invoices_csv(first_month, books)),
        invoices=[receive(ContentFile(invoice, "G-108.txt"))],
        register=receive(ContentFile(register_csv(first_month, books), "bills.csv")),
    )


def _construct_prime_rates(stage: Stage, today: date) -> None:
    """Load constructed prime rates for the sample ledger of 2018 and for recent years."""
    rates = dict.fromkeys(months_between(add_months(today, -30), add_months(today, -1)), _RATE)
    for n, month in enumerate(months_between(date(2017, 9, 1), date(2018, 8, 1))):
        rates[month] = Decimal("4.25") + Decimal("0.25") * (n // 3)
    known = prime_rates(stage.commission)
    rows = [(f"{month:%Y-%m}", rate) for month, rate in rates.items() if month not in known]
    table = Upload("prime-constructed.csv", write_csv(("Month", "Prime rate"), rows))
    citation = "constructed for the demonstration"
    import_prime_rates(stage.commission, table, citation=citation, by=stage.auditor)


def _file(
    stage: Stage,
    name: str,
    books: Books,
    day: date,
    person: tuple[str, str] = ("Rowan Delacroix", "consultant"),
    with_papers: bool = False,
) -> Case:
    first_month, auditor = add_months(day, -14), stage.auditor
    with stage.on(day - timedelta(days=5)):
        utility = create_utility(
            stage.commission,
            name=f"{name} Gas Company",
            short_name=name,
            divisions=[books.division],
            by=stage.administrator,
        )
        filer = stage.appoint_filer(utility, person)
        background = {
            "certified_on": date(1998, 5, 12),
            "customers": books.january_sales // 110,
            "territory": f"the {name} district (a constructed company)",
            "suppliers": "Example Gas Marketing, LLC",
        }
        revise_utility(utility, background, by=filer)
        headings = ("Division", "Effective", "PGA rate", "ACA rate")
        row = (books.division, first_month, books.pga_rate, books.aca_rate)
        tariff = Upload("tariff.csv", write_csv(headings, [row]))
        import_gas_cost_rates(utility, tariff, citation="constructed", by=auditor)
        enter_audited_balance(
            utility.divisions.get(),
            month=add_months(first_month, -1),
            balance=books.opening,
            citation="Constructed for the demonstration",
            by=auditor,
        )
    ledger = Upload("ledger.csv", ledger_csv(first_month, books))
    papers = _papers(first_month, books) if with_papers else None
    return Case.file(stage, utility, filer, ledger, day, papers)
