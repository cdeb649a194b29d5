"""Filing any kind of paper: the draft, its sending, and the clerk's review."""
