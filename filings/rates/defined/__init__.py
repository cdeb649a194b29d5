"""Methods that a commission's staff define, and the pages on which mechanisms are kept."""
