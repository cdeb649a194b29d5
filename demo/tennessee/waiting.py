"""Constructed companies, each with its audit stopped where one role must act next."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from accounts.utilities import create_utility, revise_utility
from audits.balances import enter_audited_balance
from common.months import add_months, months_between
from common.spreadsheets import write_csv
from common.web.uploads import Upload
from demo.ledgers import Books, ledger_csv
from demo.stage import FILER, Stage
from demo.tennessee.case import Case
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
    "The amount is a late charge that our pipeline billed after the month had closed. We ask that "
    "it stay in the account, and will send the invoice."
)


def leave_work_waiting(stage: Stage) -> None:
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
    for_panel.set_down(on=ago(6), conference_on=today)

    books = replace(_BOOKS, interest_rate=Decimal("6.75"), january_sales=58_900)
    for_manager = _file(stage, "Obion River", books, ago(120))
    for_manager.send(on=ago(15))
    for_manager.answer(on=ago(9))

    books = replace(_BOOKS, overstated_recovery={6: Decimal("900.00")}, january_sales=73_480)
    _file(stage, "Caney Fork", books, ago(60), FILER).send(on=ago(3))

    books = replace(_BOOKS, overstated_cost={7: Decimal("2450.00")})
    _file(stage, "Holston Ridge", replace(books, wrong_pga_rate={1: Decimal("0.5510")}), ago(12))

    # It has no filer yet, which is the administrator's work.
    create_utility(
        stage.commission,
        name="Duck Hollow Gas Company",
        short_name="Duck Hollow",
        divisions=[],
        by=stage.administrator,
    )


def _construct_prime_rates(stage: Stage, today: date) -> None:
    """Enough for the sample ledger of 2018, and for the years around today."""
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
    return Case.file(stage, utility, filer, ledger, day)
