"""The workbooks that Trueup writes: a ledger to fill in, and an audit's workpaper."""

from ratemaking.aca.workbooks.blank import blank_workbook
from ratemaking.aca.workbooks.workpaper import workpaper_workbook

__all__ = ["XLSX", "blank_workbook", "workpaper_workbook"]

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
