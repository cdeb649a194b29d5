"""The tariff's pages."""
