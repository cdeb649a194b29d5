"""Every package's operations, in the order of the reference, and its tables of the export."""

import accounts.api.operations
import dockets.api.filing
import dockets.api.keeping
import dockets.api.reading

operations = [
    *accounts.api.operations.operations,
    *dockets.api.reading.operations,
    *dockets.api.filing.operations,
    *dockets.api.keeping.operations,
]

tables = [
    *accounts.api.operations.tables,
    *dockets.api.reading.tables,
]
