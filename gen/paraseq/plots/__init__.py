"""Pictures. Importing this needs matplotlib."""

from ._capture import capture_figure
from ._figure import figure

__all__ = ["capture_figure", "figure"]
