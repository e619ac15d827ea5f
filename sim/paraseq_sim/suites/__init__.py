"""The cocotb tests: one module for each kind of core, and one for the stream rules."""
