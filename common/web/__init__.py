"""What every page shares: forms, filters, downloads and refusals."""
