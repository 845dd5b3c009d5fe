"""Breakpoints, watches, and callbacks for each instruction or line."""

import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from . import _native
from ._console import Console, Part, keep_error
from ._convert import Pointer, ranged, sized
from ._memory import Address, resolve
from ._native import ffi, lib

_LAST_LINE = 153
_KINDS = {getattr(lib, f"GB_HOOK_{name.upper()}"): name for name in ("execute", "read", "write", "line")}


@dataclass(frozen=True, slots=True)
class Event:
    """What set a hook off."""

    kind: str
    """execute, read, write or line."""
    bank: int
    address: int
    """The instruction's or the byte's address, or the line."""
    pc: int
    """The instruction that made the access; for other kinds, the next one."""
    value: int
    """The opcode, or the byte read or written."""
    cycle: int


Callback: TypeAlias = Callable[[Event], object]


def _event(event: Pointer) -> Event:
    return Event(_KINDS[event.kind], event.bank, event.address, event.pc, event.value, event.cycle)


class Hook:
    """A hook that is set. It stays until ``remove()`` or the end of its ``with`` block."""

    def __init__(self, console: Console, callback: _native.Callback | None) -> None:
        self._console = weakref.ref(console)
        self._guard = console.guard
        self._callback = callback
        self._id = 0

    def remove(self) -> None:
        console = self._console()
        with self._guard.lock:
            if console and self._id in console.hooks:
                console.check(lib.gb_remove_hook, self._id)
                del console.hooks[self._id]

    def __enter__(self) -> "Hook":
        return self

    def __exit__(self, *exception: object) -> None:
        self.remove()


def _raise_later(error: BaseException) -> bool:
    keep_error(type(error), error, None)
    return True


def _stopping_only_on_true(callback: Callback) -> Callback:
    def strict(event: Event) -> bool:
        result = callback(event)
        return isinstance(result, bool | np.bool_) and bool(result)

    return strict


def add_hook(console: Console, kind: int, bank: int | None, span: range, callback: _native.Callback | None) -> Hook:
    hook, number = Hook(console, callback), ffi.new("uint32_t *")
    wanted = sized(
        "gb_hook_t", kinds=kind, bank=lib.GB_ANY_BANK if bank is None else bank, first=span[0], last=span[-1]
    )
    if callback is not None:
        wanted.callback, wanted.user = ffi.addressof(lib, "gbpy_on_hook"), ffi.cast("void *", callback.address)
    with console.guard.lock:
        try:
            console.check(lib.gb_add_hook, wanted, number)
        finally:  # even after Ctrl-C, C must not be left with a pointer to a hook that is gone
            if number[0]:
                hook._id = number[0]
                console.hooks[hook._id] = hook
    return hook


class Hooks(Part):
    """Calls a function when the CPU or the PPU reaches a place: an address, a symbol, ``(bank, address)`` or a range.

    The run stops with ``Stop.HOOK`` if the function returns something true, or if there is no function. What it raises
    comes out of the run call. It may use the console, except to run, reset or restore it. Copies have no hooks.
    """

    __slots__ = ()

    def _add(self, kind: int, place: Address | range, callback: Callback | None) -> Hook:
        console = self._console
        if callback is not None and not callable(callback):
            raise TypeError(f"a callback must be callable, not {type(callback).__name__}")
        if isinstance(place, range):
            if not place or place.step != 1:
                raise ValueError(f"{place} is empty or has gaps")
            (bank, first), (_, last) = resolve(console, place[0]), resolve(console, place[-1])
        else:
            bank, first = resolve(console, place)
            last = first
        if kind == lib.GB_HOOK_LINE:
            ranged("a line", last, _LAST_LINE)
        if callback is not None and console.guard.only_true_stops:
            callback = _stopping_only_on_true(callback)
        native = None if callback is None else _native.Callback(console.guard.lock, callback, Event, True, _raise_later)
        return add_hook(console, kind, bank, range(first, last + 1), native)

    def on_execute(self, place: Address | range, callback: Callback | None = None) -> Hook:
        """Before an instruction that starts there."""
        return self._add(lib.GB_HOOK_EXECUTE, place, callback)

    def on_read(self, place: Address | range, callback: Callback | None = None) -> Hook:
        """After an instruction that read there."""
        return self._add(lib.GB_HOOK_READ, place, callback)

    def on_write(self, place: Address | range, callback: Callback | None = None) -> Hook:
        """After an instruction that wrote there."""
        return self._add(lib.GB_HOOK_WRITE, place, callback)

    def on_line(self, line: int | range, callback: Callback | None = None) -> Hook:
        """When the PPU has begun a line, of 0 to 153."""
        return self._add(lib.GB_HOOK_LINE, line, callback)

    def clear(self) -> None:
        for hook in list(self._console.hooks.values()):
            hook.remove()

    @property
    def stop_event(self) -> Event | None:
        """Why a run last returned ``Stop.HOOK``."""
        event = sized("gb_hook_event_t")
        return None if self._console.call(lib.gb_get_stop_event, event) else _event(event)
