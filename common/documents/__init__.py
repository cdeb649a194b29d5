"""The identification and reading of the files that people upload."""
