"""The limits on the size and cost of a file that the table reader accepts."""

MEGABYTE = 1024 * 1024

MAX_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_SHEETS = 100
MAX_ROWS = 50_000
MAX_CELLS = 500_000
MAX_WORKBOOK_MEMORY = 768 * MEGABYTE
MAX_WORKBOOK_SECONDS = 30
MAX_RECALCULATION_SECONDS = 10
# Of each kind, on each sheet.
MAX_LEADS = 20
MAX_PROBLEMS = 100
MAX_NOTES = 100

# Long tables, which are text files that stay on disk.
MAX_LONG_BYTES = 2048 * MEGABYTE
HEAD_BYTES = 32 * 1024
MAX_LABELS = 20_000
MAX_QUERY_MEMORY = 512 * MEGABYTE
MAX_QUERY_THREADS = 4

LONG_FILE_TOO_LARGE = (
    f"The file is larger than the limit of {MAX_LONG_BYTES // MEGABYTE // 1024} GB. "
    "Export it again without the columns that are not needed."
)
TOO_MANY_LABELS = (
    f"The rows fall into more than {MAX_LABELS:,} groups. Check the columns that group them, "
    "and use a month instead of a date and time."
)
TOO_MANY_CELLS = (
    f"The file has more than {MAX_ROWS:,} rows or {MAX_CELLS:,} filled cells. "
    "Save only the table in a new file, or split it."
)
WORKBOOK_TOO_LARGE = (
    "The workbook is too large to read; a stray value far below or beside the table can cause "
    "this. Copy only the table into a new workbook."
)
