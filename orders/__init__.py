"""Conferences, panels, votes, orders and what an order sets in motion."""
