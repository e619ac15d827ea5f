import pytest

from paraseq.formats import ReadOptions, read_blocks


@pytest.fixture
def read(tmp_path):
    """From a file's name and content, and the flags, to its blocks."""

    def read(name, content, **flags):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_blocks(tmp_path / name, ReadOptions(**flags))

    return read
