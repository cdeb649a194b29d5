"""Order numbers as targets of the citations in documents."""

from collections.abc import Mapping

from accounts.models import Commission
from dockets.citations.numbers import ORDER, Cited
from dockets.hooks import Link
from dockets.models import Citation, Entry
from orders.models import Order


def pages_of_orders(
    commission: Commission, numbers: Mapping[Citation.Kind, set[str]]
) -> dict[Cited, Link]:
    """Return the page of each cited order. That an order issued is public even if it is sealed."""
    orders = commission.orders.filter(number__in=numbers.get(ORDER, ()))
    return {
        Cited.of(ORDER, order.number): Link(str(order), order.get_absolute_url())
        for order in orders.select_related("entry__docket__commission")
    }


def number_of_order(entry: Entry) -> list[Cited]:
    """Return the number by which an entry's order is cited, if it has one."""
    numbers = Order.objects.filter(entry=entry).values_list("number", flat=True)
    return [Cited.of(ORDER, number) for number in numbers]
