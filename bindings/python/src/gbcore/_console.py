"""The C handle behind a GameBoy, and the rules that keep it safe to use from Python.

A GameBoy's parts refer to its Console and not to the GameBoy, so there is no cycle, and a console that is dropped is
freed at once.
"""

import logging
import os
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from ._button_log import ButtonLog
from ._convert import Pointer, named, sized, text
from ._errors import BusyError, RomError, error_for
from ._native import Lock, after_fork, ffi, lib
from ._rom import Rom
from ._symbols import Symbols

_ERROR_CAPACITY = 256
_logger = logging.getLogger("gbcore")
_logger.addHandler(logging.NullHandler())


class _Pending(threading.local):
    """What a callback raised. It cannot pass through C, so it waits for the call to return."""

    error: BaseException | None = None


_pending = _Pending()


def keep_error(_kind: object, error: BaseException, _traceback: object) -> None:
    _pending.error = _pending.error or error


def raise_kept_error() -> None:
    error = _pending.error
    if error is not None:
        _pending.error = None
        raise error


def _on_log(_user: Pointer, level: int, message: Pointer) -> None:
    if level != lib.GB_LOG_ERROR:  # those become exceptions
        _logger.log(logging.WARNING if level == lib.GB_LOG_WARNING else logging.INFO, "%s", text(message))


ffi.def_extern("on_log", onerror=keep_error)(_on_log)


@dataclass(frozen=True)
class Blueprint:
    """All that it takes to build the same console in another process."""

    rom: Rom
    model: str
    mapper: str
    seed: int
    boot_rom: bytes | None
    reference: bool
    translate: bool = True

    def build(self) -> "Console":
        boot_rom = ffi.NULL if self.boot_rom is None else ffi.from_buffer(self.boot_rom)
        error, prefer_sgb = ffi.new("char[]", _ERROR_CAPACITY), self.model == "auto-sgb"
        config = sized(
            "gb_config_t",
            model=named("model", "auto" if prefer_sgb else self.model, lib.gb_model_from_name, lib.gb_model_name),
            mapper=named("mapper", self.mapper, lib.gb_mapper_from_name, lib.gb_mapper_name),
            flags=lib.GB_CONFIG_REFERENCE * bool(self.reference)
            | lib.GB_CONFIG_PREFER_SGB * prefer_sgb
            | lib.GB_CONFIG_NO_TRANSLATION * (not self.translate),
            seed=self.seed,
            boot_rom=boot_rom,
            boot_rom_size=len(self.boot_rom or b""),
            log=lib.on_log,
            error=error,
            error_capacity=len(error),
        )
        created = ffi.new("gb_t **")
        if status := lib.gb_create(self.rom._pointer, config, created):
            raise error_for(status, text(error), RomError)
        console = Console(created[0], self)
        raise_kept_error()
        return console


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=after_fork)


class Guard:
    """Lets one thread at a time into a console, or into all those of a batch, since C runs without the GIL."""

    def __init__(self, batched: bool = False) -> None:
        self.lock = Lock(BusyError)
        self.batched = batched
        self.only_true_stops = False  # in an environment, where a result that is true by accident would cut a step
        self.listener_count = 0  # the ports' callbacks that run the user's code

    def call_back(self, function: Callable[..., Any], *arguments: object) -> Any:
        """Calls the user's function from within a run."""
        was_in_hook = self.lock.in_hook
        try:
            self.lock.in_hook = True
            return function(*arguments)
        finally:
            self.lock.in_hook = was_in_hook

    def refuse_in_hook(self) -> None:
        if self.lock.in_hook:
            raise BusyError("a hook cannot run, reset or restore its console; return True to stop, and do it then")


NO_TAP = (0, 0)
"""In place of the cycle at which a tap ended, and its buttons."""


class Removable(Protocol):
    def remove(self) -> None: ...


class Console:
    def __init__(self, pointer: Pointer, blueprint: Blueprint, guard: Guard | None = None) -> None:
        self.pointer = ffi.gc(pointer, lib.gb_destroy)
        self.blueprint = blueprint
        self.guard = guard or Guard()
        self.settings: dict[str, Any] = {}  # by the GameBoy's attribute that sets each; no state holds them
        self.symbols: Symbols | None = None
        self.places: dict[str, int | tuple[int, int]] = {}  # the symbols that have been used, for C to look up
        self.last_tap = NO_TAP
        self.swapped_saves: set[Path] = set()  # files whose byte order only the user knew
        self.debug_message: Pointer = None  # the latest, which also keeps the program's stopwatch
        self.hooks: dict[int, Removable] = {}
        self.listeners: dict[str, object] = {}  # what the user pointers of C's other callbacks point to
        self.recording: ButtonLog | None = None
        self.sound: bytearray | None = None  # taken from C and not yet read; None without a sample rate

    def native_parts(self) -> tuple[int, Lock, dict[str, int | tuple[int, int]]]:
        """What native/access.c needs."""
        return int(ffi.cast("uintptr_t", self.pointer)), self.guard.lock, self.places

    def call(self, function: Callable[..., Any], *arguments: object) -> Any:
        with self.guard.lock:
            return function(self.pointer, *arguments)

    def check(self, function: Callable[..., int], *arguments: object, about: str = "") -> None:
        with self.guard.lock:
            self.check_status(function(self.pointer, *arguments), about)

    def check_status(self, status: int, about: str = "") -> None:
        raise_kept_error()
        if status:
            raise error_for(status, about + text(lib.gb_last_error(self.pointer)))

    def export(self, capacity: int, function: Callable[..., int], *arguments: object) -> bytes:
        """Calls one of the functions that end in a buffer, its capacity and the length written."""
        buffer, written = ffi.new("char[]", capacity), ffi.new("size_t *")
        self.check(function, *arguments, buffer, capacity, written)
        return bytes(ffi.buffer(buffer, written[0]))

    def before_jump(self) -> None:
        """Called with the lock held, before time moves in any other way than by whole frames."""
        self.guard.refuse_in_hook()
        if self.recording:
            raise BusyError("a movie holds only whole frames, one after another; stop the recording first")
        self.last_tap = NO_TAP

    def clone(self, guard: Guard | None = None) -> "Console":
        created = ffi.new("gb_t **")
        with self.guard.lock:
            self.check(lib.gb_clone, created)
            clone = Console(created[0], self.blueprint, guard)
            clone.settings = dict(self.settings)
            clone.symbols = self.symbols
            clone.last_tap = self.last_tap
            clone.sound = None if self.sound is None else bytearray()
        clone.call(lib.gb_set_log_callback, lib.on_log, ffi.NULL)
        return clone


class Part:
    """A group of a GameBoy's methods."""

    __slots__ = ("_console",)

    def __init__(self, console: Console) -> None:
        self._console = console
