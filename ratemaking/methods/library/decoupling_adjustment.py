"""The method that decoupling_adjustment.toml defines, under its released name."""

from ratemaking.methods.library import library_method

METHOD = library_method("decoupling_adjustment")
