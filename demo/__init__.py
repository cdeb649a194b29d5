"""Sample files, and a demonstration built by calling the real acts."""
