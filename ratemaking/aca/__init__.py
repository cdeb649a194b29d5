"""The audit of an Actual Cost Adjustment account."""
