"""Advice letters and tariff filings in the API."""
