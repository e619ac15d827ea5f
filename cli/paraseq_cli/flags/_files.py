"""The flags that say how files are read."""

import functools
import inspect
from pathlib import Path
from typing import Annotated, Any

import typer
import typer.main

from ._command import Command
from ._groups import flag

_HEADING = "How the files are read. Default: as their form says"

Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE...", help="One file, or one a sequence. - is standard input."),
]


class ReadingCommand(Command):
    """A command with a flag for each of the model's reading options.

    They are added on first use, since importing the model would slow `paraseq --help` down.
    """

    _complete = False

    @property
    def params(self) -> list[Any]:
        if not self._complete:
            self._params += _reading_params()
            self._complete = True
        return self._params

    @params.setter
    def params(self, params: list[Any]) -> None:
        self._params = params

    def invoke(self, ctx: Any) -> Any:
        """The function finds the reading flags that were given in its context's `obj`."""
        values = {param.name: ctx.params.pop(param.name) for param in _reading_params()}
        ctx.obj = {key: value for key, value in values.items() if value is not None}
        return super().invoke(ctx)


@functools.cache
def _reading_params() -> list[Any]:
    from paraseq.formats import OPTIONS

    parameters = []
    for key, option in OPTIONS.items():
        name = f"--{key.replace('_', '-')}"
        metavar = f"<{'|'.join(map(str, option.choices))}>" if option.choices else option.metavar
        annotation = flag(option.kind, option.help, name, metavar=metavar, heading=_HEADING)
        keyword = inspect.Parameter.KEYWORD_ONLY
        parameters.append(inspect.Parameter(key, keyword, default=None, annotation=annotation))

    def holder() -> None: ...

    holder.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    holder.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app = typer.Typer(add_completion=False)
    app.command()(holder)
    return list(typer.main.get_command(app).params)
