"""How much one file may ask of the reader."""

MEGABYTE = 1024 * 1024

MAX_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_SHEETS = 100
MAX_ROWS = 50_000
MAX_CELLS = 500_000
MAX_WORKBOOK_MEMORY = 768 * MEGABYTE
MAX_WORKBOOK_SECONDS = 30
MAX_PROBLEMS = 100

TOO_MANY_CELLS = (
    f"The file has more than {MAX_ROWS:,} rows or {MAX_CELLS:,} filled cells. "
    "Save the table alone in a new file, or split it."
)
WORKBOOK_TOO_LARGE = (
    "The workbook is too large to read; a stray value far below or beside the table can cause "
    "this. Copy the table alone into a new workbook."
)
