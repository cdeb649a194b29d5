"""Wiring for tariffs."""
