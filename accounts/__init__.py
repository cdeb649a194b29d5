"""Commissions and their profiles, utilities and their divisions, people and their roles."""
