"""Streaming XML, without namespaces and without holding the document."""

from collections.abc import Callable
from typing import IO
from xml.parsers import expat

from core.job import Job

Attributes = dict[str, str]

_BYTES_PER_STEP = 1 << 16
_LONGEST_TEXT = 1 << 20


class Markup:
    """Calls `start` and `end` for each element, and keeps text while `keeping` is set."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.keeping = False
        self.kept = ""
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self.start
        parser.EndElementHandler = self.end
        parser.CharacterDataHandler = self._on_text
        parser.StartDoctypeDeclHandler = self._on_doctype

    def start(self, tag: str, attributes: Attributes) -> None:
        """An element opens. The tag still has its prefix."""

    def end(self, tag: str) -> None:
        """An element closes."""

    def feed(self, data: bytes) -> None:
        for at in range(0, len(data), _BYTES_PER_STEP):
            self.job.check()
            self._parser.Parse(data[at : at + _BYTES_PER_STEP], False)

    def close(self) -> None:
        self._parser.Parse(b"", True)

    def read(self, stream: IO[bytes], after_step: Callable[[], None] = lambda: None) -> None:
        while data := stream.read(_BYTES_PER_STEP):
            self.feed(data)
            after_step()
        self.close()

    def keep(self, text: str) -> None:
        if len(self.kept) > _LONGEST_TEXT:
            raise ValueError("no cell holds this much text")
        self.kept += text

    def _on_text(self, text: str) -> None:
        if self.keeping:
            self.keep(text)

    def _on_doctype(self, *_: object) -> None:
        raise ValueError("no workbook declares entities, and they can expand without limit")


class Elements(Markup):
    """The attributes of the wanted elements, as (parent, tag, attributes), all without prefixes.

    An element's own text is the attribute with no name.
    """

    def __init__(self, stream: IO[bytes], wanted: set[str], job: Job) -> None:
        super().__init__(job)
        self.found: list[tuple[str, str, Attributes]] = []
        self._wanted = wanted
        self._open = [""]
        self.read(stream)

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        if tag in self._wanted:
            self.found.append((self._open[-1], tag, {local(key): value for key, value in attributes.items()}))
        self._open.append(tag)
        self.keeping, self.kept = tag in self._wanted, ""

    def end(self, tag: str) -> None:
        self._open.pop()
        if self.keeping:
            self.found[-1][2][""], self.keeping = self.kept, False


def local(name: str) -> str:
    return name.rpartition(":")[2]
