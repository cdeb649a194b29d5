"""The whole flow between packages: what each act sets off, inside its own transaction."""

import audits.hooks
import config.wiring_audits
import config.wiring_orders
import config.wiring_rates
import config.wiring_tariffs  # noqa: F401
import dockets.hooks
import filings.aca.hooks
from audits.links import audit_links
from audits.models import Audit
from audits.recalculation import start_audit
from dockets.confirmations import forget_expired
from dockets.following.alerts import send_digests
from dockets.hooks import where_docket_has
from dockets.reminders import send_reminders
from filings.aca.links import receipt_links
from orders.links import matter_links
from orders.models import Matter
from orders.panels import open_matter

# A filed account starts its audit, and a filed report goes to the commissioners.
filings.aca.hooks.aca_filed.connect(start_audit)
audits.hooks.report_filed.connect(open_matter)

# What a docket's page links to.
dockets.hooks.docket_links.connect(where_docket_has(Audit, audit_links))
dockets.hooks.docket_links.connect(where_docket_has(Matter, matter_links))
dockets.hooks.docket_links.connect(where_docket_has(Audit, receipt_links))

# What each new day brings.
dockets.hooks.day_began.connect(send_reminders)
dockets.hooks.day_began.connect(send_digests)
dockets.hooks.day_began.connect(forget_expired)
