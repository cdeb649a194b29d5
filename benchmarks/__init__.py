"""Measurements, each beside the tools that one would use instead."""
