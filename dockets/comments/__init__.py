"""Public comments: grouping form letters, the clerk's queue, and the docket's tab."""
