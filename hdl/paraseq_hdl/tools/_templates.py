"""The Jinja environment of every generated text."""

import functools
from typing import Any

import jinja2


def render(package: str, template: str, /, **values: Any) -> str:
    """Fill `templates/TEMPLATE.j2` of a subpackage."""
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
    environment.filters["bits"] = lambda n: (n - 1).bit_length()
    environment.filters["range"] = lambda width: f"[{width - 1}:0]" if width > 1 else ""
    environment.filters["vhdl_type"] = lambda width: (
        f"std_logic_vector({width - 1} downto 0)" if width > 1 else "std_logic"
    )
    environment.filters["commas"] = "{:,}".format
    return environment
