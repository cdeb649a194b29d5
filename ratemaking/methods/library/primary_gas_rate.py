"""The method that primary_gas_rate.toml defines, under its released name."""

from ratemaking.methods.library import library_method

METHOD = library_method("primary_gas_rate")
