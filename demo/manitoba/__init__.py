"""Centra's primary gas application of July 12, 2016, and the tariff then in effect."""
