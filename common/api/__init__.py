"""The parts that the whole API shares: inputs, shapes, errors, paging, limits and the schema."""
