"""Filings whose rates come from a calculation."""
