"""New York: a tariff of leaves."""
