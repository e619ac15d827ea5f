"""The file of `--junit`. It is written on every exit, so that an old green one never stands."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ._outfile import output_file

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

# What paraseq writes. CI may restore such a file without the cache that remembers it.
_OURS = re.compile(rb'<testsuites name="paraseq"|classname="paraseq_sim\.suites\.')
_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class Junit:
    """With no path, it writes nothing."""

    def __init__(self, path: Path | None, force: bool, command: str) -> None:
        self._path, self._force, self._command = path, force, command

    def verdict(self, passed: bool, text: str) -> None:
        """The command as one test."""
        self._write([self._suite("system-out" if passed else "failure", text)])

    def error(self, text: str) -> None:
        self._write([self._suite("error", text)])

    def tests(self, junit: str, passed: bool, text: str) -> None:
        """cocotb's results and the report's text; and a failure, if they hide one."""
        from xml.etree import ElementTree

        suites = list(ElementTree.fromstring(junit))
        for suite in suites[:1]:
            ElementTree.SubElement(suite, "system-out").text = _NOT_XML.sub("?", text)
        looks_green = not any(True for suite in suites for _ in suite.iter("failure"))
        self._write(suites + [self._suite("failure", text)] * (looks_green and not passed))

    def _suite(self, outcome: str, text: str) -> "Element":
        from xml.etree.ElementTree import Element, SubElement

        text = _NOT_XML.sub("?", text)
        counts = {f"{kind}s": str(int(outcome == kind)) for kind in ("failure", "error")}
        suite = Element("testsuite", counts, name=f"paraseq {self._command}", tests="1")
        case = SubElement(suite, "testcase", name=self._command, classname="paraseq")
        message = {} if outcome == "system-out" else {"message": text.partition("\n")[0]}
        SubElement(case, outcome, message).text = text
        return suite

    def _write(self, suites: list["Element"]) -> None:
        from xml.etree import ElementTree

        if self._path:
            root = ElementTree.Element("testsuites", name="paraseq")
            root.extend(suites)
            with output_file(self._path, self._force or _is_ours(self._path)) as file:
                file.write(ElementTree.tostring(root, "utf-8", xml_declaration=True))


@contextlib.contextmanager
def junit_file(path: Path | None, force: bool, command: str) -> Iterator[Junit]:
    """It says from the start that the command did not finish, in case the process is killed."""
    from paraseq import InputError

    if force and not path:
        raise InputError("it applies only to the file of --junit", "--force")
    junit = Junit(path, force, command)
    junit.error(f"paraseq {command} did not finish")
    try:
        yield junit
    except Exception as error:
        with contextlib.suppress(OSError):  # the file already says that something went wrong
            junit.error(str(error) or repr(error))
        raise


def refuse_in_junit(path: Path, force: bool, command: str, message: str) -> None:
    """For an error before the command has begun."""
    from paraseq import InputError

    with contextlib.suppress(OSError, InputError):
        Junit(path, force, command).error(message)


def _is_ours(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return bool(_OURS.search(file.read(4096)))
