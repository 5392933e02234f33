"""A gzip file of many members, read so that a damaged member costs no other."""

import io
import zlib
from contextlib import suppress
from typing import IO, Any

_MAGIC = b"\x1f\x8b\x08"
_GZIP = 16 + zlib.MAX_WBITS
_BLOCK = 2**14


class GzipMembers(io.RawIOBase):
    """Raises `zlib.error` at damage. The next read goes on at the next member that starts with `opening`."""

    def __init__(self, packed: IO[bytes], opening: bytes) -> None:
        self._packed, self._opening = packed, opening
        self._begin(0)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._unpack(len(buffer))
        except zlib.error:
            self._begin(self._next_member())
            raise
        buffer[: len(data)] = data
        return len(data)

    def _begin(self, offset: int) -> None:
        self._start = self._packed.seek(offset)
        self._member = zlib.decompressobj(_GZIP)

    def _unpack(self, size: int) -> bytes:
        while True:
            if self._member.eof:
                self._begin(self._packed.tell() - len(self._member.unused_data))
            block = self._member.unconsumed_tail or self._packed.read(_BLOCK)
            if data := self._member.decompress(block, size):
                return data
            if not block and not self._member.eof:
                if self._packed.tell() == self._start:
                    return b""
                raise zlib.error("the file ends too early")

    def _next_member(self) -> int:
        offset = self._start + 1
        while True:
            self._packed.seek(offset)
            block = self._packed.read(_BLOCK)
            at = block.find(_MAGIC)
            if at == 0:
                with suppress(zlib.error):  # the magic bytes also turn up by chance
                    if zlib.decompressobj(_GZIP).decompress(block, len(self._opening)) == self._opening:
                        return offset
            elif at < 0 and len(block) < _BLOCK:
                return offset + len(block)
            offset += max(at, 1) if at >= 0 else _BLOCK - len(_MAGIC)
