"""The container of .xls files and of encrypted .xlsx files: streams laid out in chained sectors."""

import struct
from collections.abc import Sequence

_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM, _SMALL_SECTOR, _ENTRY = 4096, 64, 128
_IS_STREAM = 2


class CompoundFile:
    def __init__(self, data: bytearray) -> None:
        self.data = data
        (shift,) = struct.unpack_from("<H", data, 30)
        if shift not in (9, 12):
            raise ValueError("unknown sector size")
        self._size = size = 1 << shift
        directory, _, _, small_table, _, more, _, *tables = struct.unpack_from("<116I", data, 48)
        for _ in range(len(data) // size):
            if more >= _LAST_SECTOR:
                break
            *sectors, more = struct.unpack_from(f"<{size // 4}I", data, (more + 1) * size)
            tables += sectors
        self._next = self._integers([(s + 1) * size for s in tables[: len(data) // size] if s < _LAST_SECTOR])
        self._small_next = self._integers(self._offsets(small_table))
        entries = self._join(self._offsets(directory), size)
        (self._small_start,) = struct.unpack_from("<I", entries, 116)
        self.streams: dict[str, tuple[int, int]] = {}
        for at in range(0, len(entries) - _ENTRY + 1, _ENTRY):
            if entries[at + 66] == _IS_STREAM:
                name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
                self.streams.setdefault(name.lower(), struct.unpack_from("<II", entries, at + 116))

    def read(self, name: str) -> bytearray:
        stream = self._join(*self._pieces(name))
        if len(stream) < self.streams[name][1]:
            raise ValueError("the stream is cut short")
        return stream[: self.streams[name][1]]

    def write(self, name: str, stream: bytearray) -> None:
        """Puts back, in memory, a stream of the same length."""
        offsets, size = self._pieces(name)
        for number, offset in enumerate(offsets):
            piece = stream[number * size : (number + 1) * size]
            self.data[offset : offset + len(piece)] = piece

    def _pieces(self, name: str) -> tuple[list[int], int]:
        start, length = self.streams[name]
        if length >= _SMALL_STREAM:
            return self._offsets(start), self._size
        hosts = self._offsets(self._small_start)
        places = (divmod(sector * _SMALL_SECTOR, self._size) for sector in _chain(start, self._small_next))
        return [hosts[host] + within for host, within in places], _SMALL_SECTOR

    def _offsets(self, start: int) -> list[int]:
        return [(sector + 1) * self._size for sector in _chain(start, self._next)]

    def _join(self, offsets: list[int], size: int) -> bytearray:
        return bytearray().join(self.data[offset : offset + size] for offset in offsets)

    def _integers(self, offsets: list[int]) -> Sequence[int]:
        data = self._join(offsets, self._size)
        return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(sector: int, following: Sequence[int]) -> list[int]:
    sectors: list[int] = []
    while sector < _LAST_SECTOR:
        if len(sectors) > len(following):
            raise ValueError("the sectors run in a circle")
        sectors.append(sector)
        sector = following[sector]
    return sectors
