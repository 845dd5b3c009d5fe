"""Many consoles, stepped in one call on a pool of threads."""

import copy
import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, cast, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._buttons import Buttons, button_bits
from ._console import Guard, raise_kept_error
from ._convert import U8, U32, Pointer, choice, is_several, ranged, sized, text
from ._errors import check, error_for
from ._gameboy import GameBoy
from ._graphics import PixelFormat
from ._masks import chosen
from ._memory import ADDRESS_COUNT, REGIONS
from ._mosaic import notebook_png
from ._native import ffi, lib
from ._picture_form import ChannelAxis, PictureForm, Pooling, Size
from ._states import Snapshot, require_snapshot
from ._stride import Stacks, Stride, address

Span: TypeAlias = int | range | tuple[str, range]
"""An address, a range of them, or a region's name and a range of offsets in it."""


@dataclass(frozen=True, eq=False, slots=True)
class Observation:
    """What a batch saw, with one row for each console."""

    pictures: NDArray[np.uint8]
    """Rows are empty if the batch takes no pictures."""
    memory: NDArray[np.uint8]
    """The bytes of the batch's spans, one after another."""
    stops: NDArray[np.int32]
    """Values of ``Stop``."""


def span_list(spans: Span | Iterable[Span]) -> list[Span]:
    is_one = isinstance(spans, int | range) or (isinstance(spans, tuple) and spans and isinstance(spans[0], str))
    return [cast(Span, spans)] if is_one else list(cast(Iterable[Span], spans))


def span_range(span: Span) -> tuple[int, range]:
    """The region, as C numbers it, and the addresses or offsets."""
    region, places = (choice("region", span[0], REGIONS), span[1]) if isinstance(span, tuple) else (None, span)
    places = places if isinstance(places, range) else range(places, places + 1)
    if places.step != 1 or not 0 <= places.start < places.stop <= (ADDRESS_COUNT if region is None else U32):
        raise ValueError(f"{span} is empty, has gaps or lies outside memory")
    return lib.GB_ADDRESS_SPACE if region is None else region, places


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Batch(Sequence[GameBoy]):
    """Clones of a console, or of several, that are stepped together. Results never depend on the number of threads.

    ``batch[i]`` is a ``GameBoy`` to use between steps. Their hooks are called on the thread that steps.

    Args:
        consoles: one to clone ``count`` times, or several to clone once each.
        picture: ``rgb``, ``rgba``, ``grey``, or None to draw nothing.
        halve: gives pictures of 72 by 80 pixels, each the mean of four.
        resize: gives smaller pictures of any ``(height, width)``, each pixel the mean of the area that it covers.
        pooling: ``max``, ``min`` or ``mean`` of a step's last two frames, for objects that flicker.
        frame_stack: observes the pictures of that many steps, oldest first, along an axis before the rows.
        channel_axis: ``first`` or ``last`` puts the stack and the colours on one axis, before or after the others.
        memory: the spans to observe: addresses, ranges of them, or ``(region, range)``.
        threads: by default, one for each core that the process may use.
    """

    def __init__(
        self,
        consoles: GameBoy | Iterable[GameBoy],
        count: int | None = None,
        *,
        picture: PixelFormat | None = "rgb",
        halve: bool = False,
        resize: Size | None = None,
        pooling: Pooling | None = None,
        frame_stack: int = 1,
        channel_axis: ChannelAxis | None = None,
        memory: Span | Iterable[Span] = (),
        threads: int | None = None,
    ) -> None:
        if isinstance(consoles, GameBoy):
            originals = [consoles] * ranged("count", 1 if count is None else count, U32, 1)
        else:
            originals = list(consoles)
            if not all(isinstance(gb, GameBoy) for gb in originals):
                raise TypeError("a batch is made of a GameBoy, or of several")
            if not originals or count not in (None, len(originals)):
                raise ValueError(f"there are {len(originals)} consoles, not {count or 'one or more'}")
        spans, form = span_list(memory), PictureForm(picture, halve, resize, pooling, frame_stack, channel_axis)
        self._options = {**vars(form), "memory": spans, "threads": threads}
        threads = _usable_cores() if threads is None else ranged("threads", threads, lib.GB_BATCH_THREAD_LIMIT, 1)
        ranges = [(region, places.start, len(places)) for region, places in map(span_range, spans)]
        self._picture_shape = (len(originals), *form.shape)
        self._memory_shape = (len(originals), sum(length for _, _, length in ranges))
        self._ranges = ffi.new("gb_range_t[]", ranges)
        self._request = sized("gb_batch_step_t", ranges=self._ranges, range_count=len(ranges))
        form.write_to(self._request)
        self._request.flags |= lib.GB_BATCH_HOOKS_ON_CALLER
        self._request.pictures_capacity = math.prod(self._picture_shape)
        self._request.memory_capacity = math.prod(self._memory_shape)
        self._stacks: Stacks | None = None
        if form.carries_over:
            self._stacks = Stacks(np.empty(self._picture_shape, np.uint8), chosen(None, len(originals)))
        self._is_drawn = True

        self._guard = Guard(batched=True)
        self._consoles = [GameBoy._around(gb._console.clone(self._guard)) for gb in originals]
        self._pool = self._create(min(threads, lib.GB_BATCH_THREAD_LIMIT))
        self._alone = self._create(1)  # a port's callback on another thread would wait for this one's lock
        self.observe()  # tries the spans

    def _create(self, threads: int) -> Pointer:
        created = ffi.new("gb_batch_t **")
        check(lib.gb_batch_create([gb._console.pointer for gb in self._consoles], len(self), threads, created))
        return ffi.gc(created[0], lib.gb_batch_destroy)

    def _call(self, function: Any, *arguments: object) -> None:
        batch = self._alone if self._guard.listener_count else self._pool
        if status := function(batch, *arguments):
            raise error_for(status, text(lib.gb_batch_last_error(batch)))

    @property
    def threads(self) -> int:
        with self._guard.lock:
            return int(lib.gb_batch_threads(self._pool))

    def close(self) -> None:
        """Ends the batch's threads. The consoles stay as they are, and further steps run on the calling thread."""
        with self._guard.lock:
            pool, self._pool = self._pool, self._alone
            if pool is not self._alone:
                ffi.release(pool)

    def __enter__(self) -> "Batch":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _button_array(self, buttons: Buttons | Sequence[Buttons] | NDArray[np.integer[Any]]) -> NDArray[np.uint8]:
        if isinstance(buttons, np.ndarray) and buttons.dtype.kind in "iu":
            if buttons.dtype != np.uint8 and buttons.size and not 0 <= buttons.min() <= buttons.max() <= U8:
                raise ValueError(f"buttons are the bits of a number from 0 to {U8}")
            array = buttons.astype(np.uint8)
        elif is_several(buttons):
            array = np.array([button_bits(each) for each in buttons], np.uint8)
        else:
            array = np.full(len(self), button_bits(cast(Buttons, buttons)), np.uint8)
        if array.shape != (len(self),):
            raise ValueError(f"{len(self)} consoles need buttons of shape ({len(self)},), not {array.shape}")
        return array

    def _check_out(self, out: Observation) -> None:
        for name, shape, dtype in (
            ("pictures", self._picture_shape, np.dtype(np.uint8)),
            ("memory", self._memory_shape, np.dtype(np.uint8)),
            ("stops", (len(self),), np.dtype(np.int32)),
        ):
            array = getattr(out, name)
            if array.shape != shape or array.dtype != dtype or not array.flags.carray:
                raise ValueError(f"out.{name} must be a writable, contiguous array of {dtype} with shape {shape}")

    def step(
        self,
        buttons: Buttons | Sequence[Buttons] | NDArray[np.integer[Any]] | None = None,
        frames: int = 1,
        *,
        hold_frames: int | None = None,
        paused: ArrayLike | None = None,
        draw: bool = False,
        out: Observation | None = None,
    ) -> Observation:
        """Runs every console for some frames, and observes the last.

        Args:
            buttons: one entry for each console, or one number or string for all. None leaves them as they are.
            hold_frames: lets go of the buttons after that many frames.
            paused: a mask or the indices of consoles that are only observed.
            draw: draws the last frame for ``batch[i].screen`` even if the batch takes no pictures.
            out: arrays to fill in place of new ones, such as an earlier result or slices of a replay buffer.
        """
        frames = ranged("frames", frames, U32)
        hold = U32 if hold_frames is None else ranged("hold_frames", hold_frames, U32, 1)
        held = None if buttons is None else self._button_array(buttons)
        resting = None if paused is None else chosen(paused, len(self))
        if out is None:
            pictures, memory = np.empty(self._picture_shape, np.uint8), np.empty(self._memory_shape, np.uint8)
            out = Observation(pictures, memory, np.empty(len(self), np.int32))
        else:
            self._check_out(out)
        Stride(self, held, frames, hold, bool(draw), out.stops).take(out.pictures, out.memory, resting)
        return out

    def observe(self, out: Observation | None = None) -> Observation:
        """Observes the consoles as they are."""
        return self.step(frames=0, out=out)

    def reset(self, snapshot: Snapshot, which: ArrayLike | None = None) -> None:
        """Restores a snapshot in the consoles that a mask or indices choose, or in all, and restarts their stacks."""
        require_snapshot(snapshot)
        mask = chosen(which, len(self))
        with self._guard.lock:
            self._guard.refuse_in_hook()
            self._call(lib.gb_batch_reset, address(mask), snapshot._buffer, len(snapshot._buffer))
            for index in np.flatnonzero(mask).tolist():
                self._consoles[index]._console.last_tap = snapshot._last_tap
            self.restart_stacks(mask)
            raise_kept_error()

    def restart_stacks(self, which: ArrayLike | None = None) -> None:
        """Forgets earlier pictures, as befits consoles that were put in another state through ``batch[i]``."""
        with self._guard.lock:
            if self._stacks:
                self._stacks.restarted |= chosen(which, len(self))

    def state_hashes(self) -> list[int]:
        with self._guard.lock:
            return [gb.state_hash() for gb in self._consoles]

    def __len__(self) -> int:
        return len(self._consoles)

    @overload
    def __getitem__(self, index: int) -> GameBoy: ...
    @overload
    def __getitem__(self, index: slice) -> list[GameBoy]: ...
    def __getitem__(self, index: int | slice) -> GameBoy | list[GameBoy]:
        return self._consoles[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle_batch, (self._consoles, self._options, copy.deepcopy(self._stacks))

    def _screens(self, most: int | None = None) -> list[NDArray[np.uint8]]:
        """Where the batch draws nothing, each is the next frame of a clone."""
        with self._guard.lock:
            consoles = self._consoles[:most]
            if not self._is_drawn:
                consoles = [gb.clone() for gb in consoles]
                for gb in consoles:
                    gb.run_frames()
            return [gb.screen for gb in consoles]

    def _repr_png_(self) -> bytes:
        return notebook_png(self)

    def __repr__(self) -> str:
        return f"<Batch of {len(self)} consoles on {self.threads} threads>"


def _unpickle_batch(consoles: list[GameBoy], options: dict[str, Any], stacks: Stacks | None = None) -> Batch:
    batch = Batch(consoles, **options)
    batch._stacks = stacks
    return batch
