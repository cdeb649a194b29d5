"""What every part of the API shares: inputs, shapes, errors, paging, limits and the schema."""
