"""Which variable a name stands for at each point of a walk through a module.

After `x = x.copy()`, and to the end of its block, `x` is another variable: a new version. So a
write to the copy does not count against the table that `x` was before.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from ..tables import Aliases, Ref, Refs
from ._functions import Functions
from ._syntax import VariableKey


class Versions:
    """The current version of each variable."""

    def __init__(self, aliases: Aliases, functions: Functions) -> None:
        self._aliases = aliases
        self._functions = functions
        self._current: dict[VariableKey, int] = defaultdict(int)
        self._numbers = itertools.count(1)
        self._replaced: list[tuple[VariableKey, int]] = []  # the versions that this block has ended

    def current(self, key: VariableKey) -> Refs:
        """Return the refs of a variable's current version."""
        refs = [Ref((key, self._current[key]))]
        self._aliases.assign(refs, [Ref(key)])  # another function may assign to it at any time
        self._aliases.assign(self._functions.every_version(key), refs)
        return refs

    def replace(self, key: VariableKey) -> None:
        """Start a new version of a variable."""
        self._replaced.append((key, self._current[key]))
        self._current[key] = next(self._numbers)

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Enter the body of a function or a class, whose variables are its own."""
        around = self._replaced
        self._replaced = []
        yield
        self._replaced = around

    @contextmanager
    def block(self) -> Iterator[None]:
        """Enter a block of an `if`, a loop or the like.

        It may be left anywhere, or run again. So outside it, a name may be any version in it.
        """
        with self.scope():
            yield
            before = dict(reversed(self._replaced))  # the earliest version of each
            latest = [(key, self._current[key]) for key in before]
            for key, version in self._replaced + latest:
                self._aliases.assign([Ref((key, before[key]))], [Ref((key, version))])
            self._current.update(before)
