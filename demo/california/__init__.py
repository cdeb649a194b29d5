"""The California demonstration: a tariff with serially numbered sheets, and Advice Letter 3744."""
