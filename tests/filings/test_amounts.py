from decimal import Decimal

import pytest
from django.forms import ValidationError

from filings.aca.forms import AmountField


@pytest.mark.parametrize("typed", ["-1250.5", "($1,250.50)", "$ (1,250.50)", "-$1,250.50"])
def test_an_amount_can_be_pasted_as_it_is_printed(typed):
    assert AmountField().clean(typed) == Decimal("-1250.50")


@pytest.mark.parametrize("typed", ["12,50", "1.250,50", "(-5)", "1.005", "NaN", "()"])
def test_a_doubtful_amount_is_refused(typed):
    with pytest.raises(ValidationError):
        AmountField().clean(typed)
