"""A record that only grows: stored files, counters and the hash-chained log."""
