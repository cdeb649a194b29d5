"""What a utility submits."""
