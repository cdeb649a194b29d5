"""A reader for each format, which yields the visible text and reports everything else."""
