"""A backup is a folder: a manifest, each table's rows, and the stored files."""
