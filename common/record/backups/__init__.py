"""Backups. Each is a folder with a manifest, each table's rows and the stored files."""
