"""The API's resource framework, and its endpoints for commissions, utilities and people."""
