"""Tariffs on a day, their rates, and interest rates in the API."""
