"""Priced bills, and a letter's effect on bills, as the API sends them."""

from common.api.shapes import Day, Figure, Shape, Text, Texts


class BillLineShape(Shape):
    """One charge, for the days on which it applied."""

    name = Text()
    basis = Text()
    terms = Text(help_text="Its block, season and hours.")
    first_day = Day()
    last_day = Day()
    quantity = Figure()
    unit = Text()
    rate = Figure()
    amount = Figure()
    page = Text(required=False, help_text="For a tariff on this site, the rate's sheet or history.")


class MonthsBillShape(Shape):
    month = Text()
    total = Figure()
    lines = BillLineShape(many=True)
    notes = Texts()


class PriceShape(Shape):
    """One bill, or else `months` for hourly use that was sent without dates."""

    total = Figure(required=False)
    lines = BillLineShape(many=True, required=False)
    months = MonthsBillShape(many=True, required=False)
    notes = Texts(required=False)


class RecordPriceShape(PriceShape):
    """The bills of one URDB record, or why it is refused."""

    label = Text()  # type: ignore[assignment]
    refused = Text(required=False)


class RecordPricesShape(Shape):
    results = RecordPriceShape(many=True)


class ComparedShape(Shape):
    present = Figure()
    proposed = Figure()
    change = Figure()
    percent = Figure(allow_null=True)


class ComparedBillShape(ComparedShape):
    usage = Figure()
    demand = Figure(allow_null=True)


class ClassBillsShape(Shape):
    """A class's bills for 30 days, across a range of usage."""

    name = Text()
    units = Text()
    bills = ComparedBillShape(many=True)
    note = Text(help_text="The assumptions made.")
    reason = Text(help_text="Why it cannot be priced, if it cannot.")


class RevenueLineShape(ComparedShape):
    name = Text()


class ClassRevenueShape(Shape):
    """A class's revenue in a year, by charge."""

    name = Text()
    lines = RevenueLineShape(many=True)
    note = Text()
    reason = Text(help_text="Why it cannot be calculated, if it cannot.")


class BillEffectShape(Shape):
    """A letter's effect on bills and revenue. Both lists are empty if it changes no bill."""

    day = Day(help_text="The date as of which present rates are stated.")
    classes = ClassBillsShape(many=True)
    revenues = ClassRevenueShape(many=True)
