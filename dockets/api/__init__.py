"""The record, filings and the clerk's acts in the API."""
