"""The few SVG elements that the diagrams need. Coordinates are whole pixels, and y runs down."""

from html import escape

INK = "#1f2933"
FAINT = "#d5dae0"
ACCENT = "#b4480b"
GREY = "#e9ecef"
BLUE = "#e1edfb"
YELLOW = "#fdf3d3"

Point = tuple[int, int]


def document(width: int, height: int, elements: list[str]) -> str:
    """A picture on a white card of its own, so that it reads on a light page and on a dark one."""
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" '
        'font-size="13">',
        f'<rect width="{width}" height="{height}" rx="8" fill="white"/>',
        *elements,
        "</svg>",
    ]
    return "\n".join(lines) + "\n"


def text(
    x: int, y: int, words: str, anchor: str = "middle", colour: str = INK, bold: bool = False
) -> str:
    """One line of text, whose baseline is at y."""
    weight = ' font-weight="bold"' if bold else ""
    return (
        f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}"{weight}>'
        f"{escape(words, quote=False)}</text>"
    )


def line(points: list[Point], colour: str = INK) -> str:
    return f'<polyline points="{_listed(points)}" fill="none" stroke="{colour}"/>'


def polygon(points: list[Point], fill: str, outline: str = INK) -> str:
    return f'<polygon points="{_listed(points)}" fill="{fill}" stroke="{outline}"/>'


def box(x: int, y: int, width: int, height: int, fill: str) -> str:
    return (
        f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="4" fill="{fill}" '
        f'stroke="{INK}"/>'
    )


def arrow(points: list[Point]) -> str:
    """A line with a head at its last point. Its last piece must be horizontal or vertical."""
    (x_before, y_before), (x, y) = points[-2:]
    dx = _sign(x - x_before)
    dy = _sign(y - y_before)
    head = [
        (x, y),
        (x - 7 * dx - 3 * dy, y - 7 * dy - 3 * dx),
        (x - 7 * dx + 3 * dy, y - 7 * dy + 3 * dx),
    ]
    return line(points) + polygon(head, INK)


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)


def _listed(points: list[Point]) -> str:
    return " ".join(f"{x},{y}" for x, y in points)
