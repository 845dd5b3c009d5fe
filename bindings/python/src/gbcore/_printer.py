"""The Game Boy Printer."""

import threading
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._console import keep_error, raise_kept_error
from ._convert import U8, U64, FilePath, Pointer, Source, ranged, read, write
from ._errors import StateError, check
from ._graphics import png
from ._native import ffi, lib


@dataclass(frozen=True, eq=False, kw_only=True)
class Page:
    """What was printed between two feeds of the paper."""

    pixels: NDArray[np.uint8] = field(repr=False)
    """Rows of 160 greys."""
    margin_before: int
    margin_after: int
    exposure: int

    def _repr_png_(self) -> bytes:
        return png(self.pixels[..., None].repeat(3, 2))

    def save(self, path: FilePath) -> None:
        """Writes a PNG file."""
        write(path, self._repr_png_())


def _on_page(user: Pointer, page: Pointer) -> None:
    pixels = np.frombuffer(ffi.buffer(page.pixels, page.width * page.height), np.uint8).reshape(-1, page.width).copy()
    ffi.from_handle(user).append(
        Page(pixels=pixels, margin_before=page.margin_before, margin_after=page.margin_after, exposure=page.exposure)
    )


ffi.def_extern("on_page", onerror=keep_error)(_on_page)


class Printer:
    """A printer, to be assigned to ``GameBoy.serial.peer``. It is no part of the console's state."""

    def __init__(self) -> None:
        self._pages: list[Page] = []
        self._user = ffi.new_handle(self._pages)
        self._lock = threading.RLock()
        created = ffi.new("gb_printer_t **")
        check(lib.gb_printer_create(lib.on_page, self._user, created))
        self._pointer = ffi.gc(created[0], lib.gb_printer_destroy)

    def _call(self, function: Any, *arguments: object) -> Any:
        with self._lock:
            result = function(self._pointer, *arguments)
        raise_kept_error()
        return result

    def __call__(self, byte: int, cycle: int) -> int:
        return int(self._call(lib.gb_printer_exchange, ranged("a byte", byte, U8), ranged("the cycle", cycle, U64)))

    @property
    def pages(self) -> list[Page]:
        """The list to which finished pages are added."""
        return self._pages

    def tear_off(self) -> None:
        """Makes a page of whatever has been printed and not yet fed out."""
        self._call(lib.gb_printer_tear_off)

    def save_state(self) -> bytes:
        """All but the finished pages."""
        with self._lock:
            buffer = ffi.new("char[]", self._call(lib.gb_printer_state_size))
            check(self._call(lib.gb_printer_save_state, buffer, len(buffer)))
        return bytes(ffi.buffer(buffer))

    def load_state(self, data: Source) -> None:
        state = read(data, lib.GB_STATE_SIZE_LIMIT, StateError)
        check(self._call(lib.gb_printer_load_state, state, len(state)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Printer, (), (self.save_state(), self._pages)

    def __setstate__(self, saved: tuple[bytes, list[Page]]) -> None:
        self.load_state(saved[0])
        self._pages += saved[1]
