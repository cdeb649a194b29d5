"""The hook that runs when a directive closes."""

from common.hooks import Hook
from orders.models import Directive

# It was complied with, or lifted.
directive_closed: Hook[[Directive], None] = Hook()
