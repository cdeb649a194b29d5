"""The New York demonstration: tariffs made up of leaves."""
