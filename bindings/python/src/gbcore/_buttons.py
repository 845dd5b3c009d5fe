"""The eight buttons, and the ways to name some of them."""

import enum
import operator
from collections.abc import Iterable
from typing import SupportsIndex, TypeAlias

from ._convert import is_several


class Button(enum.IntFlag):
    """Buttons, which combine with ``|``."""

    NONE = 0
    RIGHT = 1
    LEFT = 2
    UP = 4
    DOWN = 8
    A = 16
    B = 32
    SELECT = 64
    START = 128


Buttons: TypeAlias = SupportsIndex | str | Iterable[SupportsIndex | str]
"""``Button.A | Button.UP``, its number, ``"a+up"`` or ``["a", "up"]``. ``""`` and ``"-"`` are no buttons."""

_BITS = {name.lower(): int(button) for name, button in Button.__members__.items() if button}
_ALL = sum(_BITS.values())


def button_bits(buttons: Buttons) -> int:
    bits = 0
    if isinstance(buttons, str):
        if buttons.strip() not in ("", "-"):
            for name in map(str.strip, buttons.split("+")):
                if name.lower() not in _BITS:
                    raise ValueError(f"{name[:40]!r} is not a button; join {', '.join(_BITS)} with +, or write -")
                bits |= _BITS[name.lower()]
    elif is_several(buttons):
        for button in buttons:
            bits |= button_bits(button)
    else:
        bits = operator.index(buttons)  # type: ignore[arg-type]
        if not 0 <= bits <= _ALL:
            raise ValueError(f"buttons are the bits of a number from 0 to {_ALL}, not {bits}")
    return bits


def button_names(bits: int) -> str:
    return "+".join(name for name, bit in _BITS.items() if bits & bit) or "-"
