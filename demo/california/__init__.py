"""California: a tariff with one serial of sheets, and Advice Letter 3744."""
