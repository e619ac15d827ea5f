"""The file of `--junit`. It is written on every exit, so that an old green one never stands."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

# What paraseq writes. CI may restore such a file without the cache that remembers it.
_OURS = re.compile(rb'<testsuites name="paraseq"|classname="paraseq_sim\.suites\.')
_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class Junit:
    """Writes a command's result to a file, each time anew. With no path, it writes nothing."""

    def __init__(self, path: Path | None, force: bool, command: str) -> None:
        self._path = path
        self._force = force
        self._command = command

    def verdict(self, passed: bool, text: str) -> None:
        """Write the command as one test, which passed or failed."""
        self._write([self._suite("system-out" if passed else "failure", text)])

    def error(self, text: str) -> None:
        """Write the command as one test, which reached no verdict."""
        self._write([self._suite("error", text)])

    def tests(self, junit: str, passed: bool, text: str) -> None:
        """Write cocotb's results, which are the XML in `junit`, with the report's text."""
        from xml.etree import ElementTree

        suites = list(ElementTree.fromstring(junit))
        if suites:
            ElementTree.SubElement(suites[0], "system-out").text = _NOT_XML.sub("?", text)
        shows_a_failure = any(suite.find(".//failure") is not None for suite in suites)
        if not passed and not shows_a_failure:  # or CI would show it as green
            suites.append(self._suite("failure", text))
        self._write(suites)

    def _suite(self, outcome: str, text: str) -> "Element":
        """Return a suite of one test. `outcome` is the tag of the element that holds the text."""
        from xml.etree.ElementTree import Element, SubElement

        text = _NOT_XML.sub("?", text)
        counts = {
            "failures": "1" if outcome == "failure" else "0",
            "errors": "1" if outcome == "error" else "0",
        }
        suite = Element("testsuite", counts, name=f"paraseq {self._command}", tests="1")
        case = SubElement(suite, "testcase", name=self._command, classname="paraseq")
        message = {} if outcome == "system-out" else {"message": text.partition("\n")[0]}
        SubElement(case, outcome, message).text = text
        return suite

    def _write(self, suites: list["Element"]) -> None:
        from xml.etree import ElementTree

        from paraseq.formats import output_file

        if self._path:
            root = ElementTree.Element("testsuites", name="paraseq")
            root.extend(suites)
            with output_file(self._path, self._force or _is_ours(self._path)) as file:
                file.write(ElementTree.tostring(root, "utf-8", xml_declaration=True))


@contextlib.contextmanager
def junit_file(path: Path | None, force: bool, command: str) -> Iterator[Junit]:
    """Yield the writer of the --junit file, and record any error that leaves the block.

    From the start the file says that the command did not finish, in case the process is killed.
    """
    from paraseq import InputError

    if force and not path:
        raise InputError(
            "it applies only to the file of --junit; add that, or leave this out", "--force"
        )
    junit = Junit(path, force, command)
    junit.error(f"paraseq {command} did not finish")
    try:
        yield junit
    except Exception as error:
        with contextlib.suppress(OSError):  # the file already says that something went wrong
            junit.error(str(error) or repr(error))
        raise


def refuse_in_junit(path: Path, force: bool, command: str, message: str) -> None:
    """Record an error that came before the command began, if the file can be written."""
    from paraseq import InputError

    with contextlib.suppress(OSError, InputError):
        Junit(path, force, command).error(message)


def _is_ours(path: Path) -> bool:
    """Return whether the file starts as paraseq's results do."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return bool(_OURS.search(file.read(4096)))
