"""Pictures. Importing this needs matplotlib."""

from ._figure import figure

__all__ = ["figure"]
