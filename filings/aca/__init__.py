"""The annual filing of a gas cost account."""
