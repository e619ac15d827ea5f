"""The cocotb tests of the standard bench. `models/_kinds.py` lists the modules for each core.

Start with `_streams.py`, whose tests run first. Each test is given a `StandardBench`, which checks
every clock, so most tests only choose the inputs, the stalls and the resets.

- For many kinds of core: `_streams.py`, `_paths.py`, `_corners.py` and `_resets.py`.
- For generators: `_generator.py`, or `_trigger.py` for one with a trigger.
- For cores that take samples: `_correlator.py`, `_receiver.py` with `_sync.py`, and `_detector.py`.
- For programmable cores: `_programmable.py`, `_programmable_correlator.py` and `_bus.py`, which
  share `_registers.py`. `_commit_race.py` times a commit against the end of a frame.
"""
