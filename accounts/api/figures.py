"""A calculation's steps as the API sends them, for every package that computes."""

from common.api.shapes import Figure, Link, OneOf, Shape, Text, Texts
from ratemaking.steps import Unit


class OriginShape(Shape):
    """The source of an input figure: a cell of a file, a citation, or both."""

    file = Text()
    sheet = Text()
    cell = Text()
    citation = Text()
    page = Link(lambda source: source.link, allow_null=True)


class StepShape(Shape):
    """One figure of a calculation. An input has an origin, and a result has a formula."""

    key = Text()
    name = Text(source="label")
    value = Figure()
    unit = OneOf([unit.value for unit in Unit])
    formula = Text(help_text="It names the inputs by position, as in {0} × {1}.")
    inputs = Texts(help_text="The keys of other steps.")
    origin = OriginShape(source="source", allow_null=True)
    note = Text()
