"""Loading the dockets of an earlier system."""
