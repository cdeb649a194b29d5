"""The writer of exported workbooks and of their live formulas."""
