"""The audit's test of every bill in a register. Start with `examination.examine_bills`."""
