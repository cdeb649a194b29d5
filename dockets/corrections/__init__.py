"""Correcting what is in the record: an entry's details, its docket, and a caption."""
