"""Write every diagram into the folder that is given, or else into docs/images."""

import sys
from pathlib import Path

from . import blocks, timing

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1] / "images"
for suffix, diagrams in (("blocks", blocks.DIAGRAMS), ("timing", timing.DIAGRAMS)):
    for kind, draw in diagrams.items():
        (folder / f"{kind}-{suffix}.svg").write_text(draw(), encoding="utf-8", newline="\n")
