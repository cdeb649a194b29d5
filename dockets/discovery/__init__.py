"""Data requests: what the parties to a docket ask of each other, outside the public record."""
