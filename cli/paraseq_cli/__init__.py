"""The `paraseq` command. Each command imports what it needs when it runs, so help is instant."""

from ._app import main

__all__ = ["main"]
