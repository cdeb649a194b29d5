"""Wiring for audits."""
