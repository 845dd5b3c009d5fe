"""Input movies, in the text format that ``gbcore run --input`` reads, with a header in its comments."""

import codecs
import dataclasses
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._buttons import Button, button_bits, button_names
from ._convert import U32, U64, FilePath, Source, label, read, text, write
from ._errors import BusyError, FormatError, MovieError
from ._native import lib
from ._rom import Rom

if TYPE_CHECKING:
    from ._gameboy import GameBoy

VERSION = text(lib.gb_version_string())
_MARK = "# gbcore movie"
# The header's numbers, each with its format and its highest value. The other fields are text.
_NUMBERS = {
    "rom_crc32": ("08x", U32),
    "seed": ("d", U64),
    "frames": ("d", U32),
    "start_hash": ("016x", U64),
    "end_hash": ("016x", U64),
}
_HEADER = ("rom_title", "rom_crc32", "model", "mapper", "seed", "frames", "start_hash", "end_hash", "version")


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:  # the zero half of a first ASCII character
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        encoding = "utf-8"  # code pages differ from it only in comments
    return data.decode(encoding, "replace").removesuffix("\x1a")


def _number(digits: str, what: str, form: str = "d", highest: int = U32) -> int:
    pattern, base = ("[0-9]{1,40}", 10) if form == "d" else ("(0[xX])?[0-9a-fA-F]{1,16}", 16)
    if not re.fullmatch(pattern, digits) or int(digits, base) > highest:
        raise ValueError(f"{digits[:40]!r} is not {what}")
    return int(digits, base)


def _parse_step(line: str, earliest: int) -> tuple[int, Button]:
    digits, *buttons = line.split(maxsplit=1)
    frame = _number(digits, "a frame number; write FRAME BUTTON+BUTTON or FRAME -")
    if not buttons:
        raise ValueError("no buttons follow the frame; write - for none")
    if frame < earliest:
        raise ValueError(f"frame {frame} follows frame {earliest}; list frames in order")
    return frame, Button(button_bits(buttons[0]))


def _parse_header(comment: str) -> dict[str, Any]:
    key, colon, value = (part.strip() for part in comment.partition(":"))
    field = key.lower().replace("-", "_")
    if not colon or field not in _HEADER:
        return {}
    return {field: _number(value, f"a value for {key}", *_NUMBERS[field]) if field in _NUMBERS else value}


@dataclass(frozen=True, kw_only=True)
class Movie:
    """The buttons of a run, with what identifies its start and its end. A plain input script has only the buttons."""

    inputs: tuple[tuple[int, Button], ...] = dataclasses.field(repr=False)
    """Frames from the start of the run, in order, each with the buttons that are held from then on."""
    frames: int
    rom_title: str | None = None
    rom_crc32: int | None = None
    model: str | None = None
    mapper: str | None = None
    seed: int | None = None
    start_hash: int | None = None
    end_hash: int | None = None
    version: str | None = None
    """Of the gbcore that took the hashes. Another version cannot check them."""

    @classmethod
    def load(cls, source: Source) -> "Movie":
        """Reads a movie or an input script, from a path or bytes."""
        content = _decode(read(source, lib.GB_TEXT_SIZE_LIMIT, FormatError))
        if "\0" in content:
            raise FormatError(f"{label(source)}not a text file")
        inputs: dict[int, Button] = {}
        header: dict[str, Any] = {}
        in_header, frame = False, 0
        for number, line in enumerate(re.split(r"\r\n|\r|\n", re.sub("[\ufeff\u200b]", " ", content)), 1):
            step, _, comment = line.partition("#")
            try:
                if step.strip():
                    frame, inputs[frame] = _parse_step(step.strip(), frame)
                elif in_header and not inputs:
                    header |= _parse_header(comment)
            except ValueError as error:
                raise FormatError(f"{label(source)}line {number}: {error}") from None
            in_header = in_header or line.lower().split() == _MARK.split()
        return cls(inputs=tuple(inputs.items()), **{"frames": frame + 1 if inputs else 0, **header})

    def __str__(self) -> str:
        lines = [_MARK]
        for field in _HEADER:
            if (value := getattr(self, field)) is not None:
                shown = format(value, _NUMBERS[field][0]) if field in _NUMBERS else " ".join(value.split())
                lines.append(f"# {field.replace('_', '-')}: {shown}")
        lines += [f"{frame} {button_names(buttons)}" for frame, buttons in self.inputs]
        return "\n".join(lines) + "\n"

    def save(self, path: FilePath) -> None:
        write(path, str(self).encode())

    def play(self, on: "GameBoy | Rom | Source", *, verify: bool = True) -> "GameBoy":
        """Replays the movie and returns the console.

        ``on`` is a ROM, for which a console is built as the header says, or a console in the state in which the
        recording began. With ``verify``, another ROM, start or end than the header's raises ``MovieError``.
        """
        from ._gameboy import EARLY_STOPS, GameBoy

        if not isinstance(on, GameBoy):
            on = GameBoy(on, self.model or "auto", seed=self.seed or 0, mapper=self.mapper or "auto")
        if verify:
            self._check_start(on)
        start = on.frame_count
        for frame, buttons in (*self.inputs, (self.frames, None)):
            while (left := start + min(frame, self.frames) - on.frame_count) > 0:
                if on.run_frames(left) not in EARLY_STOPS:
                    break
            if buttons is not None and frame < self.frames:
                on.buttons = buttons
        if verify and self._differs(self.end_hash, on):
            raise MovieError("the replay ended in another state: memory, cheats or the movie were changed on the way")
        return on

    def _differs(self, state_hash: int | None, gb: "GameBoy") -> bool:
        return self.version in (None, VERSION) and state_hash not in (None, gb.state_hash())

    def _check_start(self, gb: "GameBoy") -> None:
        if self.rom_crc32 not in (None, gb.rom.info.crc32):
            raise MovieError(f"the movie is of {self.rom_title!r} with CRC-32 {self.rom_crc32:08x}, not of {gb.rom}")
        if self._differs(self.start_hash, gb):
            raise MovieError(
                f"the console is not in the state in which the recording began, on model {self.model} with seed "
                f"{self.seed}; load the state or battery file that it began with"
            )


class Recording:
    """A movie in the making, from ``GameBoy.record()`` until ``stop()`` or the end of its ``with`` block.

    Meanwhile the console runs by whole frames only, and buttons reach it at the next ``run_frames``, as in a replay.
    """

    def __init__(self, gb: "GameBoy") -> None:
        self._console = console = gb._console
        with console.guard.lock:
            console.before_jump()
            if console.guard.batched:
                raise BusyError("a console in a batch cannot record; record a clone of it")
            info, own = gb.cartridge.info, gb.rom.info
            self._movie = Movie(
                inputs=(),
                frames=0,
                rom_title=own.title,
                rom_crc32=own.crc32,
                model=gb.model,
                mapper=None if info.mapper == own.mapper else info.mapper,
                seed=gb.seed,
                start_hash=gb.state_hash(),
                version=VERSION,
            )
            self._first_frame = gb.frame_count
            self._inputs: dict[int, Button] = {}
            self._buttons = int(gb.buttons)
            console.recording = self

    def _frame(self) -> int:
        return int(self._console.call(lib.gb_frame_count)) - self._first_frame

    def _apply_buttons(self) -> None:
        if not self._inputs or self._buttons != self._console.call(lib.gb_get_buttons):
            self._inputs[self._frame()] = Button(self._buttons)
            self._console.call(lib.gb_set_buttons, self._buttons)

    @property
    def movie(self) -> Movie:
        """What has been recorded so far."""
        console = self._console
        with console.guard.lock:
            if console.recording is self:
                inputs, end_hash = tuple(self._inputs.items()), console.call(lib.gb_state_hash)
                self._movie = dataclasses.replace(self._movie, inputs=inputs, frames=self._frame(), end_hash=end_hash)
            return self._movie

    def stop(self) -> Movie:
        with self._console.guard.lock:
            movie = self.movie
            if self._console.recording is self:
                self._console.recording = None
                self._console.call(lib.gb_set_buttons, self._buttons)
        return movie

    def __enter__(self) -> "Recording":
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()
