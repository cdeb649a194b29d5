"""Filing a document of any type: the draft, its submission and the clerk's review."""
