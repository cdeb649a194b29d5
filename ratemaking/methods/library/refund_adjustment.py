"""The method that refund_adjustment.toml defines, under its released name."""

from ratemaking.methods.library import library_method

METHOD = library_method("refund_adjustment")
