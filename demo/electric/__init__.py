"""A constructed electric rate case, in progress."""
