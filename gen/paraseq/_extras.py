"""Tools and libraries that may be missing."""

import importlib.util


class ToolError(RuntimeError):
    """A tool is missing, or broke. The message says what to install, or what it printed."""


def require(module: str, extra: str) -> None:
    if importlib.util.find_spec(module) is None:
        raise ToolError(f"this needs {module}; install it with: pip install 'paraseq[{extra}]'")
