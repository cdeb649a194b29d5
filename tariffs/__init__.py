"""Dated rates: each utility's tariff, and the reference rates that interest follows."""
