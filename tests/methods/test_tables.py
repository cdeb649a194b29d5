"""A method's inputs, to a spreadsheet and back."""

import re

import pytest

from common.spreadsheets import TableError
from ratemaking.methods.cases import as_data
from ratemaking.methods.inputs import Figure, Month, Rows
from ratemaking.methods.library import method_named, methods
from ratemaking.methods.measures import RATIO
from ratemaking.methods.reading import flattened
from ratemaking.methods.tables import figures_csv, figures_of, read_figures, read_rows, rows_csv
from tests.methods.cases import inputs_of, outputs

PRICES = method_named("standby_charge")["prices"]


@pytest.mark.parametrize("method", methods().values(), ids=lambda method: method.name)
def test_every_method_reads_its_own_templates(method):
    inputs, read = flattened(inputs_of(method.name)), {}
    for table in (item for item in method.inputs if isinstance(item, Rows)):
        read |= read_rows(table, rows_csv(table, inputs[table.key]), "table.csv").inputs
    if figures_of(method):
        read |= read_figures(method, figures_csv(method, inputs), "figures.csv").inputs
    assert {item.key for item in figures_of(method)} & set(inputs) <= set(read)
    assert as_data(method.calculate(inputs | read))["outputs"] == outputs(method.name)


def test_a_step_names_the_cell_that_it_came_from():
    content = b"Border prices\n\nDay;NGI ($/therm);Gas Daily\n"
    content += b"16.04.2007;0,71;n/a\n15.05.2007;0,768;0,7675\n"
    read = read_rows(PRICES, content, "prices.csv")
    inputs = inputs_of("standby_charge") | read.inputs
    paper = method_named("standby_charge").calculate(inputs, read.sources).paper
    cells = [str(step.source) for step in paper.origins_of(paper["highest_index"])]
    assert cells == ["prices.csv, cell B5", "prices.csv, cell C5"]


def test_a_column_in_a_unit_that_does_not_convert_is_refused():
    content = b"Date,First index ($/Mcf),Second index\n2007-05-15,7.68,0.7675\n"
    with pytest.raises(TableError, match=r"column B: .* Convert it to \$ per therm"):
        read_rows(PRICES, content, "prices.csv")


def test_a_figure_may_be_named_by_its_symbol():
    method = method_named("purchased_gas_adjustment")
    read = read_figures(method, b'Term,Amount\nDACA,"($3,120.40)"\nSFR,298000\n', "pga.csv")
    assert read.inputs == {"gas_charge.demand_aca": "-3120.40", "refund.firm_sales": "298000"}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Tithe,1,", "not an input"),
        ("Share of that charge,0.5,", "more than one input"),
        ("Retail service: Share of that charge,50,", "row 2, column B .* from 0 to 1"),
        ("retail.lowest_incremental_cost,58.2,cents", "must be given in"),
        ("retail.share,1,\nretail.share,1,", "appears twice"),
    ],
)
def test_a_list_of_figures_is_refused_with_its_place(row, message):
    with pytest.raises(TableError, match=message):
        read_figures(method_named("buy_back_rates"), f"Input,Value,Unit\n{row}\n".encode(), "a.csv")


@pytest.mark.parametrize(
    ("total", "disagreeing"),
    [
        ("Total,600.50,60,900", []),
        ("Total,601,60,1200", []),
        ("Total,610.50,,", ["Cost"]),
        ("Total,1600.50,60,2700.25", ["Cost"]),
        ("Total,600.50,65,", ["Customers"]),
        ("Total,600.50,20,", []),
        ("Total,600.50,30,", []),
        ("Total,1600.50,,", []),
        ("Year to date,610.50,60,", []),
        ("Subtotal,600.50,60,\n2024-04,5,1,905\nSubtotal,5,1,\nTotal,605.50,61,905", []),
        ("Subtotal,600.50,60,\n2024-04,5,1,905\nTotal,605.50,61,905", []),
    ],
)
def test_a_total_that_disagrees_with_its_rows_is_noted(total, disagreeing):
    figures = (Figure(name.lower(), name, RATIO) for name in ("Cost", "Customers", "Balance"))
    table = Rows("months", "Months", (Month("month", "Month"), *figures))
    rows = "2024-01,100,10,800\n2024-02,200,20,1000\n2024-03,300.50,30,900"
    read = read_rows(table, f"Month,Cost,Customers,Balance\n{rows}\n{total}\n".encode(), "a.csv")
    said = " ".join(read.notes)
    assert re.findall("The total of “(.*?)”", said) == disagreeing
    assert ("add up to 600.50." in said) == ("Cost" in disagreeing)
