"""The method that variance_account.toml defines, under its released name."""

from ratemaking.methods.library import library_method

METHOD = library_method("variance_account")
