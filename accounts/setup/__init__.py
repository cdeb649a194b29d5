"""The forms that set up a commission, and that later change its settings."""
