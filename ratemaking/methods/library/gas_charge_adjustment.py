"""The method that gas_charge_adjustment.toml defines, under its released name."""

from ratemaking.methods.library import library_method

METHOD = library_method("gas_charge_adjustment")
