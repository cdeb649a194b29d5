"""The hooks through which other packages follow an audit."""

from datetime import date

from accounts.models import User
from audits.models import Report
from common.hooks import Hook

report_filed: Hook[[Report], None] = Hook()
# Its audit was reopened, by this manager.
report_withdrawn: Hook[[Report, User], None] = Hook()
# The month from which the order on a report has its factors billed.
first_billing_month: Hook[[Report], date] = Hook()
