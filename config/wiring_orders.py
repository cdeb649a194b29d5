"""Wiring for orders."""
