"""What every exported workbook is written with: its sheets, and its live formulas."""
