"""The parts that every page shares: forms, filters, downloads and refusals."""
