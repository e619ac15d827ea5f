"""The cocotb tests: those that every design gets, and a module for each kind of core."""
