"""Release 0.1.0's location for the names that are now in `ratemaking.workbooks.book`."""

from ratemaking.workbooks.book import Book, Number, Page, exactly_rounded

__all__ = ["Book", "Number", "Page", "exactly_rounded"]
