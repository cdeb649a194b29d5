"""Bills, priced from the tariff's dated rates."""
