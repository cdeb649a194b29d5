"""The demonstration, which is built by calling the real acts, and its sample files."""
