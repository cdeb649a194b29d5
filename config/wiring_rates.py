"""Wiring for rates."""
