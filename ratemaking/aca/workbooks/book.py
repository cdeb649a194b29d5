"""The place where release 0.1.0 offered what is now `ratemaking.workbooks.book`."""

from ratemaking.workbooks.book import Book, Number, Page, exactly_rounded

__all__ = ["Book", "Number", "Page", "exactly_rounded"]
