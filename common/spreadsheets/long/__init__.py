"""Tables of millions of rows, which are queried with DuckDB and never held in memory.

The beginning of a long text file goes through the table reader, which finds its headings and its
notation. If DuckDB then finds every figure plain, it queries the file in place, and can run the
caller's `Analysis` in the same pass. Otherwise each row is read under the reader's rules, and a
plain copy is queried.
"""

from common.spreadsheets.long.database import private_database
from common.spreadsheets.long.opening import open_long_table
from common.spreadsheets.long.table import LongTable

__all__ = ["LongTable", "open_long_table", "private_database"]
