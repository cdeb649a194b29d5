"""The names that release 0.1.0 exported here, which are now in `ratemaking.terms`."""

from ratemaking.terms import ZERO, Term, greater, lower, to_places, total

__all__ = ["ZERO", "Term", "greater", "lower", "to_places", "total"]
