"""The API's shapes for additional procedures, excluded lines and untested amounts."""

from audits.api.resources import DROP, HAND_WORK
from audits.models import HandWork
from common.api.shapes import Day, Figure, Month, OneOf, Shape, Text


@HAND_WORK.shown_as
class HandWorkShape(Shape):
    """A procedure that an auditor performed manually. Its description appears in the report."""

    url = HAND_WORK.link()
    kind = OneOf(HandWork.Kind.values)
    description = Text()
    evidence = Text()
    done_on = Day()


@DROP.shown_as
class DroppedLineShape(Shape):
    """A line that was excluded from a finding, so that the account is accepted as filed on it."""

    url = DROP.link()
    division = Text(source="division.name")
    account = Text(help_text="The sub-account. Blank if there are none.")
    month = Month(allow_null=True)
    amount = Figure(allow_null=True)
    reason = Text()


class UntestedAmountShape(Shape):
    """An amount in the ending balance that was not tested."""

    name = Text()
    when = Text()
    amount = Figure(source="amount.value")
    choice = Text(
        help_text="The value to send in `supports` when recording a procedure that supports this "
        "amount."
    )
