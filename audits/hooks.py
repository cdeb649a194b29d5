"""What an audit may set in motion."""

from audits.models import Report
from common.hooks import Hook

report_filed: Hook[[Report], None] = Hook()
