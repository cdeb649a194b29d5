"""Full-text search. The index holds only what anyone may read."""
