"""Optional libraries."""

import importlib.util

from ._errors import ToolError


def require(module: str, extra: str) -> None:
    """Raise a ToolError that names the extra to install, unless `module` can be imported."""
    if importlib.util.find_spec(module) is None:
        raise ToolError(f"this needs {module}; install it with: pip install 'paraseq[{extra}]'")
