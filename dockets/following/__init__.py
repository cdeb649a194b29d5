"""Following a docket, a utility or a search, by e-mail or by feed."""
