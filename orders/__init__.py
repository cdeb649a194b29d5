"""Conferences, panels, votes, orders and their directives."""
