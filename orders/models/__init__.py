"""The models of conferences, matters, drafts, panels, votes, orders and directives."""

from orders.models.conferences import Conference, ConferencePaper
from orders.models.issued import Compliance, Directive, Order, OrderedTariff, Reference, Stationery
from orders.models.matters import (
    DELIBERATING,
    DRAFTING,
    Draft,
    Matter,
    Panel,
    RehearingPetition,
    Seat,
    Vote,
)

__all__ = [
    "DELIBERATING",
    "DRAFTING",
    "Compliance",
    "Conference",
    "ConferencePaper",
    "Directive",
    "Draft",
    "Matter",
    "Order",
    "OrderedTariff",
    "Panel",
    "Reference",
    "RehearingPetition",
    "Seat",
    "Stationery",
    "Vote",
]
