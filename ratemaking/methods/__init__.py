"""Rate methods: each declares its inputs and returns its steps. See docs/rate-methods.md."""
