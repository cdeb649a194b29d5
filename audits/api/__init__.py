"""Audits, findings and the check before filing in the API."""
