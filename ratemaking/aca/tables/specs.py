"""The columns of each table, and the other headings that accountants give them.

Case, punctuation, units and common abbreviations ("Beg. Bal. ($)") need no alias.
"""

from dataclasses import replace

from common.spreadsheets import Column, Kind, TableSpec
from ratemaking.aca.definitions import Definition, Words
from ratemaking.aca.definitions.account import USUAL_LINES

# The account is an asset, so a credit lowers it. These amounts are subtracted from it.
_CREDITS = ("recovered", "supplier_refunds")


def _required(key: str, heading: str, kind: Kind, aliases: str) -> Column:
    credit_sign = 0 if kind is not Kind.MONEY else 1 if key in _CREDITS else -1
    names = tuple(aliases.split(", "))
    in_cents = kind is Kind.RATE
    return Column(
        key, heading, kind, aliases=names, credit_sign=credit_sign, may_be_in_cents=in_cents
    )


def _optional(key: str, heading: str, kind: Kind, aliases: str) -> Column:
    return replace(_required(key, heading, kind, aliases), required=False)


def _of_division(key: str, heading: str, kind: Kind, aliases: str) -> Column:
    """In a ledger by class, one of a month's rows may give this figure for them all."""
    return replace(_required(key, heading, kind, aliases), shared_by="class")


_DIVISION = _optional(
    "division",
    "Division",
    Kind.TEXT,
    "Division name, District, Service area, Service territory, Rate area, Rate division",
)
_MONTH = _required(
    "month",
    "Month",
    Kind.MONTH,
    "Period, Date, Month/Year, Year/Month, Month ended, Month ending, Month end, Period ended, "
    "Period ending, Billing month, Accounting month, Accounting period, Production month, "
    "Flow month, Service month",
)
_CLASS = _optional(
    "class",
    "Class",
    Kind.TEXT,
    "Customer class, Rate class, Service class, Rate schedule, Customer type",
)

_ACCOUNT = _optional("account", "Account", Kind.TEXT, "Sub-account, Account name")

LEDGER = TableSpec(
    "ledger",
    (
        _DIVISION,
        _MONTH,
        _of_division(
            "beginning",
            "Beginning balance",
            Kind.MONEY,
            "Beginning, Opening, Opening balance, Starting balance, Balance forward, "
            "Balance brought forward, Balance b/f, Prior balance, Previous balance, "
            "Beginning ACA balance, Balance beginning of month, Beginning of month balance",
        ),
        _optional(
            "invoiced_cost",
            "Invoiced cost",
            Kind.MONEY,
            "Invoiced, Invoiced gas cost, Invoice cost, Invoice amount, Invoice total, Invoices, "
            "Total invoices, Supplier invoices, Gas invoices, Total invoiced cost",
        ),
        _required(
            "sales_volume",
            "Sales volume",
            Kind.NUMBER,
            "Sales, Volume, Volume sold, Gas sold, Gas sales, Units sold, Billed volume, "
            "Volume billed, Billed sales, Total sales, Tennessee sales, TN sales, Sold",
        ),
        _optional(
            "system_usage",
            "System usage",
            Kind.NUMBER,
            "System volume, System sales, System use, Total system usage, Total system volume, "
            "Total system sales, System throughput",
        ),
        _of_division(
            "gas_cost",
            "Gas cost",
            Kind.MONEY,
            "Cost of gas, Purchased gas cost, Purchased gas, Gas purchases, Actual gas cost, "
            "Total gas cost, Allocated gas cost, Gas cost incurred, Cost of gas purchased",
        ),
        _optional(
            "pga_rate",
            "PGA rate billed",
            Kind.RATE,
            "PGA, PGA rate, PGA factor, PGA billed, Billed PGA rate, GCA rate",
        ),
        _optional(
            "aca_rate",
            "ACA rate billed",
            Kind.RATE,
            "ACA, ACA rate, ACA factor, ACA billed, Billed ACA rate",
        ),
        _required(
            "recovered",
            "Gas cost recovered",
            Kind.MONEY,
            "Recovered, Recovery, Recoveries, Cost recovered, Cost recovery, Gas cost recovery, "
            "Amount recovered, Total recovered, Total recovery, Gas cost collected, Collections, "
            "Recovered gas cost, Gas cost revenue",
        ),
        _optional(
            "interest_rate",
            "Interest rate",
            Kind.PERCENT,
            "Interest %, Rate of interest, Prime rate, Carrying charge rate",
        ),
        _of_division(
            "interest",
            "Interest",
            Kind.MONEY,
            "Interest amount, Monthly interest, Accrued interest, Interest accrued, "
            "Interest on balance, Carrying charge, Carrying cost",
        ),
        _of_division(
            "ending",
            "Ending balance",
            Kind.MONEY,
            "Ending, Closing, Closing balance, Balance carried forward, Balance c/f, "
            "Ending ACA balance, Balance end of month, End of month balance, Month end balance, "
            "Ending balance including interest, Ending balance with interest",
        ),
        _optional("supplier_refunds", "Supplier refunds", Kind.MONEY, "Refunds, Pipeline refunds"),
        _optional(
            "other_adjustments",
            "Other adjustments",
            Kind.MONEY,
            "Adjustments, Miscellaneous adjustments, Prior period adjustments, Audit adjustments",
        ),
        _CLASS,
        _ACCOUNT,
        _optional("billed_rate", "Total rate billed", Kind.RATE, "Total rate, Combined rate"),
    ),
    months_across=True,
    sheet_per_group="division",
)


def ledger_spec(definition: Definition) -> TableSpec:
    """List the ledger's columns under a definition, using its lines and its names."""
    own = {line.key: line for line in definition.lines}
    columns = [
        _renamed(column, definition.words)
        for column in LEDGER.columns
        if column.key in own or column.key not in (line.key for line in USUAL_LINES)
    ]
    usual = {column.key for column in columns}
    columns += [Column(key, "", Kind.MONEY, required=False) for key in own if key not in usual]
    for number, column in enumerate(columns):
        if line := own.get(column.key):
            aliases = (*filter(None, [column.heading]), *column.aliases, *line.headings)
            columns[number] = replace(column, heading=line.label, aliases=aliases)
    return replace(LEDGER, columns=tuple(columns))


def tariff_spec(definition: Definition) -> TableSpec:
    """List the tariff table's columns, under the definition's names for its two rates."""
    return replace(TARIFF, columns=tuple(_renamed(c, definition.words) for c in TARIFF.columns))


def _renamed(column: Column, names: Words) -> Column:
    usual, name = {
        "pga_rate": ("PGA", names.cost_rate),
        "aca_rate": ("ACA", names.factor),
    }.get(column.key, ("", ""))
    if usual == name:
        return column
    heading, *aliases = (each.replace(usual, name) for each in (column.heading, *column.aliases))
    return replace(column, heading=heading, aliases=(*aliases, column.heading, *column.aliases))


PRIME = TableSpec(
    "prime rate table",
    (
        Column("month", "Month", Kind.MONTH, aliases=(*_MONTH.aliases, "observation_date")),
        Column(
            "rate",
            "Prime rate",
            Kind.PERCENT,
            aliases=("MPRIME", "Prime", "Rate", "Value", "Bank prime loan rate"),
            gaps=(".", "", "ND"),
        ),
    ),
    months_across=True,
)

TARIFF = TableSpec(
    "tariff",
    (
        _DIVISION,
        Column(
            "effective",
            "Effective",
            Kind.DATE,
            aliases=("Effective date", "Date effective", "Effective from", "Start date", "Date"),
            usually_first=True,
        ),
        _required("pga_rate", "PGA rate", Kind.RATE, "PGA, PGA factor, GCA rate"),
        _required("aca_rate", "ACA rate", Kind.RATE, "ACA, ACA factor"),
        _CLASS,
        _ACCOUNT,
    ),
    sheet_per_group="division",
)

OPENING = TableSpec(
    "opening balance table",
    (
        _DIVISION,
        _required(
            "balance",
            "Balance",
            Kind.MONEY,
            "Balance (last audited), Last audited balance, Audited balance, Opening balance, "
            "Audited ending balance, Amount",
        ),
        _ACCOUNT,
    ),
    sheet_per_group="division",
)

INVOICES = TableSpec(
    "invoice list",
    (
        _DIVISION,
        _MONTH,
        _required("supplier", "Supplier", Kind.TEXT, "Supplier name, Vendor, Vendor name, Payee"),
        _required("number", "Invoice number", Kind.TEXT, "Invoice, Number, Invoice ID, Reference"),
        _required(
            "amount", "Amount", Kind.MONEY, "Invoice amount, Invoice total, Amount due, Total, Cost"
        ),
        _optional("kind", "Kind", Kind.TEXT, "Type, Charge type, Category"),
        _optional("file", "File", Kind.TEXT, "File name, Attachment, Document, Invoice file, PDF"),
        # An invoice's "Account" is more often the supplier's number for the utility.
        Column("sub_account", "Sub-account", Kind.TEXT, required=False),
    ),
    sheet_per_group="division",
)

BILLS = TableSpec(
    "bill register",
    (
        _required(
            "account",
            "Account",
            Kind.TEXT,
            "Account number, Account ID, Acct, Acct number, Customer number, Customer ID, "
            "Customer account",
        ),
        _DIVISION,
        _CLASS,
        replace(_MONTH, aliases=(*_MONTH.aliases, "Bill month", "Bill date", "Billing period")),
        _required(
            "usage",
            "Usage",
            Kind.NUMBER,
            "Use, Consumption, Volume, Billed usage, Usage billed, Billed volume, Gas used, "
            "Ccf, Mcf, Therms, kWh",
        ),
        _required(
            "charge",
            "Gas charge",
            Kind.MONEY,
            "Gas cost charge, Gas charge billed, Gas cost billed, Gas cost, Cost of gas",
        ),
        replace(LEDGER["pga_rate"], may_be_in_cents=False),
        replace(LEDGER["aca_rate"], may_be_in_cents=False),
        # The dates stay text: there are too many of them to label rows, as the month does.
        *(
            replace(_optional(key, heading, Kind.TEXT, aliases), holds_dates=True)
            for key, heading, aliases in (
                ("start", "From", "From date, Service from, Previous read date, Prior read date"),
                ("end", "To", "To date, Service to, Current read date, Present read date"),
            )
        ),
        _optional(
            "total",
            "Total bill",
            Kind.MONEY,
            "Bill total, Total billed, Total charges, Current charges, Total current charges",
        ),
        _optional("demand", "Billing demand", Kind.NUMBER, "Billed demand, kW"),
    ),
    sheet_per_group="division",
)
