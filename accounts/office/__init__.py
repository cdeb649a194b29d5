"""The commission's seal, and its contact, privacy and accessibility pages."""
