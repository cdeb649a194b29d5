"""The forms of the clerk, of staff and of the commissioners."""
