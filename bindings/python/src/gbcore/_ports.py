"""The link port and the infrared port, for listening or for a transport of one's own."""

from collections.abc import Callable
from typing import Any, TypeAlias

from ._console import Console, Part, keep_error
from ._convert import U8, Pointer, ranged
from ._native import ffi, lib

Peer: TypeAlias = Callable[[int, int], int]
"""Takes the byte that the console has sent and the cycle, and returns the byte that it receives."""


def _on_serial(user: Pointer, byte: int) -> None:
    ffi.from_handle(user).append(byte)


def _on_exchange(user: Pointer, byte: int, cycle: int) -> int:
    guard, peer = ffi.from_handle(user)
    return ranged("a peer's answer", guard.call_back(peer, byte, cycle), U8)


def _on_infrared(user: Pointer, is_on: int, cycle: int) -> None:
    guard, callback = ffi.from_handle(user)
    guard.call_back(callback, bool(is_on), cycle)


ffi.def_extern("on_serial", onerror=keep_error)(_on_serial)
ffi.def_extern("on_exchange", error=U8, onerror=keep_error)(_on_exchange)
ffi.def_extern("on_infrared", onerror=keep_error)(_on_infrared)


def _callback(console: Console, name: str) -> Any:
    user = console.listeners.get(name)
    return None if user is None else ffi.from_handle(user)[1]


def _set_callback(console: Console, name: str, setter: Any, callback: object) -> None:
    if callback is not None and not callable(callback):
        raise TypeError(f"expected a function or None, not {type(callback).__name__}")
    with console.guard.lock:  # in an order that never leaves C with a pointer to something that is gone
        console.call(setter, ffi.NULL, ffi.NULL)
        console.guard.listener_count -= console.listeners.pop(name, None) is not None
        if callback is not None:
            console.guard.listener_count += 1
            console.listeners[name] = ffi.new_handle((console.guard, callback))
            console.call(setter, getattr(lib, name), console.listeners[name])


class Serial(Part):
    """The link port. ``Link`` joins two consoles; this is for everything else at the far end."""

    __slots__ = ()

    def capture(self) -> bytearray:
        """A buffer that grows by each byte that the console sends on its own clock, which is how test ROMs print."""
        console = self._console
        with console.guard.lock:
            user = console.listeners.setdefault("on_serial", ffi.new_handle(bytearray()))
            console.call(lib.gb_set_serial_callback, lib.on_serial, user)
        sent: bytearray = ffi.from_handle(user)
        return sent

    @property
    def peer(self) -> Peer | None:
        """The far end while the console supplies the clock, such as a ``Printer``. It must not use the console."""
        peer: Peer | None = _callback(self._console, "on_exchange")
        return peer

    @peer.setter
    def peer(self, peer: Peer | None) -> None:
        _set_callback(self._console, "on_exchange", lib.gb_set_serial_peer, peer)

    @property
    def waiting(self) -> bool:
        """Whether the console waits for the far end to clock a byte in."""
        return bool(self._console.call(lib.gb_serial_is_waiting))

    def exchange(self, byte: int) -> int:
        """Exchanges a byte on the far end's clock. Unless the console is waiting, the answer is 255."""
        with self._console.guard.lock:
            self._console.before_jump()
            return int(self._console.call(lib.gb_serial_exchange, ranged("a byte", byte, U8)))


class Infrared(Part):
    """The infrared port of a Game Boy Color, or of a HuC1 or HuC3 cartridge."""

    __slots__ = ()

    @property
    def led(self) -> bool:
        return bool(self._console.call(lib.gb_get_infrared_led))

    @property
    def lit(self) -> bool:
        """Whether light falls on the sensor."""
        return bool(self._console.call(lib.gb_get_infrared_light))

    def watch(self, callback: Callable[[bool, int], object] | None) -> None:
        """Tells a function, which must not use the console, the LED's new state and the cycle. None stops that."""
        _set_callback(self._console, "on_infrared", lib.gb_set_infrared_callback, callback)

    def shine(self, on: bool = True) -> None:
        """Shines on the sensor from now on, or stops."""
        with self._console.guard.lock:
            self._console.before_jump()
            self._console.call(lib.gb_set_infrared_light, bool(on))
