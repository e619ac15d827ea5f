"""Running outside tools, and filling templates."""

from ._process import run, tail
from ._templates import render
from ._yowasp import call, command

__all__ = ["call", "command", "render", "run", "tail"]
