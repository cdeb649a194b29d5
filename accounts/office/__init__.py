"""The commission's public face: its seal, and its contact, privacy and accessibility pages."""
