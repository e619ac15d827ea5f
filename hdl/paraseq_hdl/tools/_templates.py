"""The Jinja environment of every generated text."""

import functools
from typing import Any

import jinja2


def render(package: str, template: str, /, **values: Any) -> str:
    """Return the file `templates/TEMPLATE.j2` of a subpackage, filled with `values`."""
    return _environment(package).get_template(f"{template}.j2").render(values)


@functools.cache
def _environment(package: str) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(bits=_bits, range=_range, vhdl_type=_vhdl_type, commas=_commas)
    return environment


def _bits(count: int) -> int:
    """Return the width of a field that takes `count` values."""
    return (count - 1).bit_length()


def _range(width: int) -> str:
    return f"[{width - 1}:0]" if width > 1 else ""


def _vhdl_type(width: int) -> str:
    return f"std_logic_vector({width - 1} downto 0)" if width > 1 else "std_logic"


def _commas(number: float) -> str:
    return f"{number:,}"
