"""The administrator's pages for the profile's case types and filing types."""
