"""Pictures. Importing this needs matplotlib."""

from ._capture import capture_figure
from ._figure import figure
from ._played import played_figure
from ._responses import Response, response_figure

__all__ = ["Response", "capture_figure", "figure", "played_figure", "response_figure"]
