"""The connections between packages: what each act triggers, inside its own transaction."""

from accounts.hooks import holdings, inputs_changed, profile_faults, rider_chosen
from accounts.status import other_conditions
from accounts.tokens.holdings import tokens_held
from audits.balances import last_audited_balance
from audits.business import audit_business
from audits.data_requests import notes_on_tables, procedure_of_audit
from audits.freshness import watch_audits
from audits.holdings import audits_held
from audits.hooks import first_billing_month, report_filed, report_withdrawn
from audits.links import audit_links, withdrawn_reports
from audits.models import Audit
from audits.periods import gaps_before
from audits.profile_rules import audit_faults
from audits.recalculation import follow_amendment, start_audit
from audits.reopening import is_reopened
from audits.time_limit import watch_time_limits
from dockets import hooks
from dockets.awaiting import awaited_rulings
from dockets.comments.grouping import group_earlier_comments
from dockets.confirmations import forget_expired
from dockets.discovery.asking import tell_of_extension
from dockets.discovery.business import discovery_business, discovery_links, requests_followed
from dockets.discovery.hooks import notes_on_files
from dockets.discovery.procedure import audit_procedure
from dockets.following.alerts import send_digests
from dockets.hearings.business import advance_cases, case_business, take_filing
from dockets.hearings.comment_periods import other_periods
from dockets.hearings.officers import cases_held
from dockets.hearings.withholding import places_in_case
from dockets.holdings import filings_held, places_held, tasks_held
from dockets.hooks import day_began, deciding_entry, docket_business, docket_links, where_docket_has
from dockets.overview import other_meetings, typical_bills
from dockets.reminders import send_reminders
from dockets.search.rebuilding import index_condition
from dockets.timeline import docket_stages
from dockets.types.acts import types_in_use
from filings.aca import hooks as aca_hooks
from filings.aca.hooks import aca_amended, aca_filed, audit_reopened
from filings.aca.links import receipt_links
from filings.aca.quarterly import remind_of_quarterly_reports
from filings.aca.sources import printed_from_ledger
from filings.advice.citations import number_of_letter, pages_of_letters
from filings.advice.conformed import give_notice_of_conforming
from filings.advice.days import advance_letters
from filings.advice.hooks import (
    letter_approving,
    letter_closed,
    letter_filed,
    letter_referred,
    shown_effects,
)
from filings.advice.links import letter_links
from filings.advice.progress import letter_business
from filings.advice.protest_periods import protest_periods
from filings.advice.protests import hold_protested_letter, take_accepted_protest
from filings.advice.stages import letter_stages
from filings.advice.withholding import places_in_letters, print_without_words
from filings.holdings import utility_drafts_held
from filings.rates.bills.typical import bills_of_household
from filings.rates.defined.mechanisms import add_library_mechanism, mechanism_faults
from filings.rates.effects.letters import effects_shown
from filings.rates.freshness import require_current_checks, watch_rate_filings
from filings.rates.hooks import audited_balance, checks_changed
from filings.rates.letters import take_closed_letter, take_conformed_sheets, take_filed_letter
from filings.rates.links import calculation_links
from orders.audit_stages import audit_stages
from orders.business import final_order_entry, order_business
from orders.case_stages import stages_of
from orders.citations import number_of_order, pages_of_orders
from orders.directives import flag_overdue
from orders.holdings import matters_held
from orders.hooks import directive_closed
from orders.kinds.audit_report import billing_month_of
from orders.lateness import warn_of_late_hearings
from orders.links import changed_orders, drafting_links, matter_links
from orders.meetings import coming_conferences
from orders.models import Matter
from orders.ordered_factors import factors_ordered_for
from orders.ordered_tariffs import check_filing, follow_disposition, recall_when_closed
from orders.panels import close_matter, open_matter
from orders.profile_rules import order_faults
from orders.referrals import take_closing, take_referral, take_supplement
from orders.sources import printed_from_order
from orders.stale_results import require_current_decision, take_changed_checks
from orders.withholding import places_in_orders, withhold_from_conferences
from tariffs.hooks import ordered_factors, sheets_conformed
from tariffs.models import Amendment
from tariffs.profile_rules import tariff_faults
from tariffs.searching import index_todays_sheets

# A filed account starts its audit, an amendment takes its place, and the report goes to a panel.
aca_filed.connect(start_audit)
aca_amended.connect(follow_amendment)
report_filed.connect(open_matter)
first_billing_month.connect(billing_month_of)
aca_hooks.gaps_before.connect(gaps_before)

# A result whose inputs have changed is made again. A stale report takes its matter back with it.
inputs_changed.connect(watch_audits)
inputs_changed.connect(watch_rate_filings)
report_withdrawn.connect(close_matter)
audit_reopened.connect(is_reopened)
checks_changed.connect(take_changed_checks)
letter_approving.connect(require_current_checks)
letter_approving.connect(require_current_decision)
letter_filed.connect(require_current_decision)

# A referred letter gets a draft order, which follows the letter until it is decided.
letter_referred.connect(take_referral)
letter_filed.connect(take_supplement)
letter_closed.connect(take_closing)

# A tariff that an order calls for is checked against it, and closes its directive.
letter_filed.connect(check_filing)
letter_closed.connect(follow_disposition)
directive_closed.connect(recall_when_closed)
ordered_factors.connect(factors_ordered_for)

# Filing a letter fixes its rate calculation, which is then recomputed and checked for staff.
letter_filed.connect(take_filed_letter)
letter_closed.connect(take_closed_letter)
shown_effects.connect(effects_shown)
audited_balance.connect(last_audited_balance)

# An audit's data requests follow rules of its own.
audit_procedure.connect(procedure_of_audit)
notes_on_files.connect(notes_on_tables)
hooks.deadline_moved.connect(tell_of_extension)

# A profile's mechanisms must agree with their methods.
profile_faults.connect(mechanism_faults)

# What a docket's deadlines, tasks and summary are worked out from, after any act.
docket_business.connect(case_business)
docket_business.connect(audit_business)
docket_business.connect(discovery_business)
docket_business.connect(awaited_rulings)
docket_business.connect(letter_business)
docket_business.connect(order_business)
deciding_entry.connect(final_order_entry)

# A sheet that the site has conformed is priced again, and gets a notice in its letter's docket.
sheets_conformed.connect(take_conformed_sheets)
sheets_conformed.connect(give_notice_of_conforming)

# A protest takes effect when the clerk accepts it.
profile_faults.connect(types_in_use)
hooks.accepting_filing.connect(hold_protested_letter)
hooks.filing_accepted.connect(take_accepted_protest)
other_periods.connect(protest_periods)

# A filing may meet a date of its case's schedule, or need a ruling.
hooks.filing_accepted.connect(take_filing)

# What repeats a document's or a docket's words is sealed or withheld with them.
hooks.printed_from.connect(printed_from_ledger)
hooks.printed_from.connect(printed_from_order)
hooks.places_of_words.connect(places_in_case)
hooks.places_of_words.connect(places_in_letters)
hooks.places_of_words.connect(places_in_orders)
hooks.sealed_for_words.connect(print_without_words)
hooks.words_withheld.connect(withhold_from_conferences)

# What the numbers that documents cite lead to.
hooks.numbered_pages.connect(pages_of_orders)
hooks.numbered_pages.connect(pages_of_letters)
hooks.number_of_entry.connect(number_of_order)
hooks.number_of_entry.connect(number_of_letter)

# What each new day brings.
day_began.connect(watch_time_limits)
day_began.connect(watch_audits)
day_began.connect(watch_rate_filings)
day_began.connect(remind_of_quarterly_reports)
day_began.connect(advance_letters)
day_began.connect(index_todays_sheets)
day_began.connect(advance_cases)
day_began.connect(flag_overdue)
day_began.connect(warn_of_late_hearings)
day_began.connect(send_reminders)
day_began.connect(send_digests)
day_began.connect(forget_expired)
day_began.connect(group_earlier_comments)

# What each package needs of a profile that is about to be saved.
profile_faults.connect(tariff_faults)
profile_faults.connect(audit_faults)
profile_faults.connect(order_faults)

# A rider that is chosen in a commission's settings becomes one of its mechanisms.
rider_chosen.connect(
    lambda commission, key, industry, by: add_library_mechanism(
        commission, key, industry=industry, by=by
    )
)

# What a person who is being removed holds. Tasks come after the work that they follow from.
holdings.connect(matters_held)
holdings.connect(audits_held)
holdings.connect(cases_held)
holdings.connect(requests_followed)
holdings.connect(filings_held)
holdings.connect(utility_drafts_held)
holdings.connect(places_held)
holdings.connect(tasks_held)
holdings.connect(tokens_held)

# What else the administrator's status page reports.
other_conditions.connect(index_condition)

# What a docket's page says has become of its reports and orders.
hooks.sequels_in.connect(withdrawn_reports)
hooks.sequels_in.connect(changed_orders)

# The stages on a docket's timeline.
docket_stages.connect(audit_stages)
docket_stages.connect(letter_stages)
docket_stages.connect(stages_of)

# What the home page and a utility's page tell the public.
other_meetings.connect(coming_conferences)
typical_bills.connect(bills_of_household)

# What a docket's page links to.
docket_links.connect(where_docket_has(Audit, audit_links))
docket_links.connect(where_docket_has(Amendment, letter_links, calculation_links))
docket_links.connect(where_docket_has(Matter, matter_links))
docket_links.connect(where_docket_has(Audit, receipt_links))
docket_links.connect(discovery_links)
docket_links.connect(drafting_links)
