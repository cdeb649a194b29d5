"""The API's resources, and its part on commissions, utilities and people."""
