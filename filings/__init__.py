"""Utilities' filings: deferred accounts, advice letters and calculated rates."""
