"""Draws each core's diagrams into docs/images. Run `python -m docs.diagrams` from the repository.

`blocks.py` lists each core's blocks, and `timing.py` says what to simulate for its timing diagram.
`waves.py` simulates and draws that. The SVG is written by `svg.py`, with no library, so that its
bytes are the same everywhere. tests/test_diagrams.py fails if a committed picture is out of date.
"""
