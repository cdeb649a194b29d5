"""Examining files before publication, and reporting the results to the filer and the clerk."""
