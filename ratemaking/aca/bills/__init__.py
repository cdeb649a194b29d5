"""The test of every bill in a register. `examination.examine_bills` makes it."""
