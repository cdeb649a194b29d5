"""The API for tariffs, their rates and interest rates."""
