"""Advice letters and other filings that change a tariff."""
