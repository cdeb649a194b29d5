"""The method that buy_back_rate.toml defines, under its released name."""

from ratemaking.methods.library import library_method

METHOD = library_method("buy_back_rate")
