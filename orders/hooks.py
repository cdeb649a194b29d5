"""What a directive may set in motion."""

from common.hooks import Hook
from orders.models import Directive

# It was complied with, or lifted.
directive_closed: Hook[[Directive], None] = Hook()
