"""What a game is to an agent: its actions, observations, starts and rewards."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._batch import Span, span_list, span_range
from .._buttons import Buttons, button_bits
from .._convert import U32, Source, choice, ranged
from .._gameboy import GameBoy
from .._memory import REGIONS
from .._native import lib
from .._rom import Rom
from .._states import Snapshot
from .._symbols import Symbols, look_up

SIMPLE_ACTIONS = ("-", "up", "down", "left", "right", "a", "b", "start", "select")
"""Nothing, or one button."""

_PAD = ("", "up", "down", "left", "right", "up+left", "up+right", "down+left", "down+right")
ALL_ACTIONS = (
    *("+".join(filter(None, (pad, face))) or "-" for face in ("", "a", "b", "a+b") for pad in _PAD),
    "start",
    "select",
)
"""Every position of the pad with every combination of A and B, then Start and Select."""


class Layout:
    """Where each observed byte lies in a row of the batch's memory."""

    def __init__(self, spans: Iterable[Span], symbols: Symbols | None) -> None:
        self._ranges = [span_range(span) for span in spans]
        self._symbols = symbols

    def column(self, place: int | str | tuple[str, int], length: int) -> int:
        region, first = lib.GB_ADDRESS_SPACE, place
        if isinstance(first, tuple):
            region, first = choice("region", first[0], REGIONS), first[1]
        elif isinstance(first, str):
            first = look_up(self._symbols, first).address
        column = 0
        for observed_region, places in self._ranges:
            if observed_region == region and places.start <= first and first + length <= places.stop:
                return column + first - places.start
            column += len(places)
        raise IndexError(f"{length} bytes at {first:#06x} are not within one of the task's `memory` spans")


class Ram:
    """The observed memory at one moment, for the functions of a ``Task``.

    A place is an address, a symbol or ``(region, offset)``. Values are 64-bit integers, so differences do not wrap. In
    an ``Env`` each is a number, and in a ``VectorEnv`` an array with one for each environment: a function that uses
    only arithmetic, comparisons and NumPy serves both.
    """

    __slots__ = ("_bytes", "_layout")

    def __init__(self, observed: NDArray[np.uint8], layout: Layout) -> None:
        self._bytes = observed
        self._layout = layout

    def __getitem__(self, place: int | str | tuple[str, int] | slice) -> NDArray[np.int64]:
        """A byte; or, for a slice of addresses, bytes along a last axis."""
        if not isinstance(place, slice):
            return self._bytes.T[self._layout.column(place, 1)].astype(np.int64)  # type: ignore[no-any-return]
        length = place.stop - place.start
        column = self._layout.column(place.start, length)
        return self._bytes[..., column : column + length : place.step].astype(np.int64)

    def number(
        self,
        place: int | str | tuple[str, int],
        width: int,
        *,
        big_endian: bool = False,
        signed: bool = False,
        bcd: bool = False,
    ) -> NDArray[np.int64]:
        """A value of ``width`` bytes. With ``bcd``, each holds two decimal digits."""
        column = self._layout.column(place, ranged("the width", width, 7, 1))
        value: Any = 0
        for index in range(width) if big_endian else reversed(range(width)):
            byte = self._bytes.T[column + index].astype(np.int64)
            value = value * 100 + (byte >> 4) * 10 + (byte & 15) if bcd else value * 256 + byte
        sign = 1 << 8 * width - 1
        return (value ^ sign) - sign if signed else value  # type: ignore[no-any-return]


@dataclass(frozen=True, eq=False)
class Task:
    """A game as a problem for an agent."""

    rom: Source | Rom | GameBoy
    """A ROM; or a console to clone, with its battery, cheats, symbols and settings."""
    _: KW_ONLY
    model: str = "auto"
    actions: Sequence[Buttons] = SIMPLE_ACTIONS
    """The buttons of each action."""
    frame_skip: int = 4
    """Frames in a step. Only the last is drawn."""
    hold_frames: int | None = None
    """Lets go of the buttons after this many frames of a step, for games that wait for a fresh press."""
    sticky: float = 0.0
    """The chance that a step repeats the previous one's buttons in place of the action's."""
    observation: Literal["rgb", "grey", "memory"] = "rgb"
    halve: bool = False
    """Gives pictures of 72 by 80 pixels."""
    memory: Sequence[Span] = (range(0xC000, 0xE000),)
    """What the functions below can read, and what a ``memory`` observation holds."""
    start: Source | Snapshot | Sequence[Source | Snapshot] | None = None
    """The state in which episodes start, or several to draw from. None is the console as it is."""
    max_noop_frames: int = 0
    """Episodes start with a random number of frames without buttons, up to this."""
    on_reset: Callable[[GameBoy, np.random.Generator], object] | None = None
    """Prepares a console after those frames, with the environment's seeded generator."""
    reward: Callable[[Ram, Ram], ArrayLike] | None = None
    """From the memory before and after a step."""
    terminated: Callable[[Ram], ArrayLike] | None = None
    info: Callable[[Ram], Mapping[str, ArrayLike]] | None = None
    max_episode_steps: int | None = None
    """Truncates an episode."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "actions", () if isinstance(self.actions, str) else tuple(self.actions))
        object.__setattr__(self, "memory", tuple(span_list(self.memory)))
        if not [button_bits(action) for action in self.actions]:
            raise ValueError("actions must be a list with the buttons of each, such as ['-', 'a', 'a+right']")
        if self.observation == "memory" and not self.memory:
            raise ValueError("a memory observation needs some spans in `memory`")
        if self.observation not in ("rgb", "grey", "memory"):
            raise ValueError(f"there is no observation {self.observation!r}; choose from rgb, grey, memory")
        if not 0 <= self.sticky < 1:
            raise ValueError(f"sticky must be at least 0 and less than 1, not {self.sticky}")
        if isinstance(self.rom, GameBoy) and self.model != "auto":
            raise ValueError("a console has its model already; leave `model` out")
        ranged("frame_skip", self.frame_skip, U32, 1)
        ranged("max_noop_frames", self.max_noop_frames, U32)
        for name in ("hold_frames", "max_episode_steps"):
            if getattr(self, name) is not None:
                ranged(name, getattr(self, name), U32, 1)

    def replace(self, **changes: Any) -> "Task":
        """A copy with some fields changed."""
        return dataclasses.replace(self, **changes)


def as_task(task: Task | Source | Rom | GameBoy, changes: Mapping[str, Any]) -> Task:
    return task.replace(**changes) if isinstance(task, Task) else Task(task, **changes)


def load_task(task: Task) -> tuple[GameBoy, list[Snapshot]]:
    """The task's console and its start states."""
    gb = task.rom.clone() if isinstance(task.rom, GameBoy) else GameBoy(task.rom, task.model)
    gb.sound.sample_rate = 0
    if task.start is None:
        return gb, [gb.snapshot()]
    several = isinstance(task.start, Sequence) and not isinstance(task.start, str | bytes | bytearray | memoryview)
    starts: Any = task.start if several else [task.start]
    snapshots = []
    for start in starts:
        if isinstance(start, Snapshot):
            gb.restore(start)
        else:
            gb.load_state(start)
        snapshots.append(gb.snapshot())
    if not snapshots:
        raise ValueError("there are no start states; pass None to start from power-on")
    return gb, snapshots
