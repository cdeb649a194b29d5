"""The audit of a deferred account, such as an Actual Cost Adjustment account."""
