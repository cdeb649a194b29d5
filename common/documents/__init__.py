"""Files that people send: what kind each is, and the words in it."""
