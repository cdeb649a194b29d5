"""The method that class_surcharge.toml defines, under its released name."""

from ratemaking.methods.library import library_method

METHOD = library_method("class_surcharge")
