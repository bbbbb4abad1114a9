"""Opening the ZIP archives that 3MF and XLSX files are, without unpacking more than is safe."""

import io
import zipfile
from collections.abc import Callable
from xml.parsers import expat

from fact.errors import DesignError

_MAX_MEMBERS = 10_000
"""`zipfile` keeps an object for each member, so a huge number of empty ones would fill memory."""

_CHUNK_BYTES = 2**20

TagReader = Callable[[str, dict[str, str]], None]
"""Is given the name and the attributes of each XML element, without their namespaces."""


def open_archive(data: bytes) -> zipfile.ZipFile:
    """The archive in these bytes. Only its table of contents is read."""
    if data.count(b"PK\x01\x02") > _MAX_MEMBERS:  # the mark of each entry in that table
        raise DesignError(f"holds more files than the limit of {_MAX_MEMBERS:,}.")
    return zipfile.ZipFile(io.BytesIO(data))


def require_small(members: list[zipfile.ZipInfo], most_bytes: int, advice: str) -> None:
    """Refuse members that unpack to too much. `zipfile` never gives more than a member states."""
    total = sum(member.file_size for member in members)
    if total > most_bytes:
        raise DesignError(
            f"unpacks to {total / 10**6:,.0f} MB; the limit is {most_bytes // 10**6} MB. {advice}"
        )


def scan_tags(archive: zipfile.ZipFile, member: str | zipfile.ZipInfo, read: TagReader) -> None:
    """Pass each element of an XML member to `read`, keeping none of them in memory."""

    def start(name: str, attributes: dict[str, str]) -> None:
        plain = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        read(name.rpartition(":")[2], plain)

    def refuse_type(*_: object) -> None:
        # Its entities could expand without limit, and both formats forbid it.
        raise DesignError("has a DOCTYPE declaration, which its format does not allow.")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.StartDoctypeDeclHandler = refuse_type
    with archive.open(member) as file:
        while chunk := file.read(_CHUNK_BYTES):
            parser.Parse(chunk)
    parser.Parse(b"", True)
