"""The demonstration's Tennessee commission."""
