"""One console."""

import enum
import operator
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._buttons import Button, Buttons, button_bits
from ._cartridge import Cartridge
from ._console import Blueprint, Console, raise_kept_error
from ._convert import U8, U64, FilePath, Source, c_string, ranged, read, sized, text, write
from ._debug import Instruction, instruction
from ._errors import BusyError, RomError
from ._graphics import FORMATS, Graphics, PixelFormat, picture_shape, png
from ._hooks import Hooks
from ._memory import ADDRESS_COUNT, Address, Memory, Registers, resolve
from ._movie import Recording
from ._native import ffi, lib
from ._ports import Infrared, Serial
from ._rom import Rom
from ._sound import FRAMES_KEPT_BY_C, Sound, collect_sound
from ._states import Snapshot, load_state, require_snapshot, save_state
from ._symbols import Symbols

_FRAMES_PER_CALL = 256  # Python sees Ctrl-C only between calls
_SHAPES = {name: picture_shape(name) for name in FORMATS}


class Stop(enum.IntEnum):
    """Why a run returned."""

    FRAME = 0
    CYCLES = 1
    INSTRUCTION = 2
    OPCODE = 3
    LOCKED = 4
    """The run took its whole time, but an illegal opcode has locked the CPU until a reset."""
    HOOK = 5
    CHANGE = 6


_STOPS = {int(stop): stop for stop in Stop}  # a tenth of the cost of Stop(number)
EARLY_STOPS = frozenset({Stop.OPCODE, Stop.HOOK, Stop.CHANGE})


def _player(player: int) -> int:
    return ranged("the player", player, lib.GB_MAX_PLAYERS - 1)


class GameBoy:
    """A console with a cartridge in it, switched on. Threads may share it; they take turns.

    Args:
        rom: a path, bytes or a ``Rom``.
        model: ``auto``, ``dmg-0``, ``dmg``, ``mgb``, ``sgb``, ``sgb-pal``, ``sgb2``, ``cgb-0``, ``cgb-a`` to
            ``cgb-e``, ``cgb`` or ``agb``.
        seed: decides what RAM holds at power-on.
        mapper: overrides the one that the ROM's header names.
        boot_rom: a path or bytes. Without one, the console starts in the state that its own would leave.
        symbols: a ``.sym`` file as a path or bytes, or ``Symbols``.
        reference: turns every shortcut off. Results are the same, only slower.
    """

    def __init__(
        self,
        rom: Source | Rom,
        model: str = "auto",
        *,
        seed: int = 0,
        mapper: str = "auto",
        boot_rom: Source | None = None,
        symbols: Source | Symbols | None = None,
        reference: bool = False,
    ) -> None:
        rom = rom if isinstance(rom, Rom) else Rom(rom)
        boot = None if boot_rom is None else read(boot_rom, lib.GB_STATE_SIZE_LIMIT, RomError)
        self._console = Blueprint(rom, model, mapper, ranged("the seed", seed, U64), boot, reference).build()
        self.symbols = symbols

    @classmethod
    def _around(cls, console: Console) -> "GameBoy":
        gb = cls.__new__(cls)
        gb._console = console
        return gb

    # Running

    def run_frames(self, n: int = 1, *, draw: bool = True) -> Stop:
        """Runs ``n`` frames with the GIL released, and draws the last. ``draw=False`` leaves the screen alone."""
        console, left, stop = self._console, ranged("the number of frames", n, U64), 0
        pointer = console.pointer
        with console.guard.lock:
            console.guard.refuse_in_hook()
            if console.recording and left:
                console.recording._apply_buttons()
            most = _FRAMES_PER_CALL if console.sound is None else FRAMES_KEPT_BY_C
            if draw and (console.hooks or console.settings.get("stop_opcode") is not None):
                most = 1  # any frame may turn out to be the last
            try:
                if not draw:
                    lib.gb_set_outputs(pointer, lib.GB_OUTPUT_SOUND)
                while left and stop not in EARLY_STOPS:
                    count = min(left, most)
                    stop = lib.gb_run_frames(pointer, count)
                    left -= count
                    collect_sound(console)
                    raise_kept_error()
            finally:
                if not draw:
                    lib.gb_set_outputs(pointer, lib.GB_OUTPUT_SOUND | lib.GB_OUTPUT_PICTURE)
        return _STOPS[stop]

    def _run_for(self, cycles: int, function: Any, *arguments: int) -> Stop:
        console, stop = self._console, Stop.CYCLES
        with console.guard.lock:
            console.before_jump()
            end = self.cycle_count + ranged("the number of cycles", cycles, U64)
            while (left := end - self.cycle_count) > 0 and stop not in EARLY_STOPS:
                stop = function(console.pointer, *arguments, min(left, FRAMES_KEPT_BY_C * lib.GB_CYCLES_PER_FRAME))
                collect_sound(console)
                raise_kept_error()
        return _STOPS[stop]

    def run_cycles(self, cycles: int) -> Stop:
        """Runs to the first boundary between instructions that is at least that many dots away."""
        return self._run_for(cycles, lib.gb_run_cycles)

    def run_until_change(self, address: Address, *, max_frames: int = 600) -> Stop:
        """Runs until the byte at an address differs, and then returns ``Stop.CHANGE``."""
        cycles = ranged("max_frames", max_frames, U64 // lib.GB_CYCLES_PER_FRAME) * lib.GB_CYCLES_PER_FRAME
        return self._run_for(cycles, lib.gb_run_until_change, resolve(self._console, address)[1])

    def run_instruction(self) -> Stop:
        """Runs one instruction, one entry to an interrupt handler, or one machine cycle of a sleeping CPU."""
        console = self._console
        with console.guard.lock:
            console.before_jump()
            stop = lib.gb_run_instruction(console.pointer)
            collect_sound(console)
            raise_kept_error()
        return _STOPS[stop]

    def reset(self) -> None:
        """Switches the console off and on. The battery, the held buttons and the settings are kept."""
        with self._console.guard.lock:
            self._console.before_jump()
            self._console.call(lib.gb_reset)

    @property
    def stop_opcode(self) -> int | None:
        """An opcode just before which runs return ``Stop.OPCODE``."""
        return self._console.settings.get("stop_opcode")

    @stop_opcode.setter
    def stop_opcode(self, opcode: int | None) -> None:
        self._console.call(lib.gb_set_stop_opcode, -1 if opcode is None else ranged("an opcode", opcode, U8))
        self._console.settings["stop_opcode"] = opcode

    @property
    def frame_count(self) -> int:
        return int(self._console.call(lib.gb_frame_count))

    @property
    def cycle_count(self) -> int:
        """Dots since power-on."""
        return int(self._console.call(lib.gb_cycle_count))

    @property
    def clock_rate(self) -> int:
        """Dots in a second."""
        return int(self._console.call(lib.gb_clock_rate))

    # Buttons

    @property
    def buttons(self) -> Button:
        """The buttons that are held. Assign ``Button.A | Button.UP``, ``"a+up"`` or ``["a", "up"]``."""
        recording = self._console.recording
        return Button(recording._buttons if recording else self._console.call(lib.gb_get_buttons))

    @buttons.setter
    def buttons(self, buttons: Buttons) -> None:
        console, bits = self._console, button_bits(buttons)
        with console.guard.lock:
            if console.recording:
                console.recording._buttons = bits
            else:
                lib.gb_set_buttons(console.pointer, bits)

    def press(self, buttons: Buttons) -> None:
        """Holds these buttons too."""
        with self._console.guard.lock:
            self.buttons = int(self.buttons) | button_bits(buttons)

    def release(self, buttons: Buttons) -> None:
        with self._console.guard.lock:
            self.buttons = int(self.buttons) & ~button_bits(buttons)

    def tap(self, buttons: Buttons, frames: int = 4) -> Stop:
        """Presses buttons, runs some frames, and releases them."""
        bits = button_bits(buttons)
        self.press(bits)
        try:
            return self.run_frames(frames)
        finally:
            self.release(bits)

    @property
    def player_count(self) -> int:
        """How many joypads a Super Game Boy game has asked to read: 1, 2 or 4."""
        return int(self._console.call(lib.gb_get_player_count))

    def player_buttons(self, player: int) -> Button:
        """The buttons of a player, from 0."""
        return Button(self._console.call(lib.gb_get_player_buttons, _player(player))) if player else self.buttons

    def set_player_buttons(self, player: int, buttons: Buttons) -> None:
        if not player:
            self.buttons = buttons
        elif self._console.recording:
            raise BusyError("a movie holds only the first player's buttons")
        else:
            self._console.check(lib.gb_set_player_buttons, _player(player), button_bits(buttons))

    def record(self) -> Recording:
        """Starts to record the buttons as a movie."""
        return Recording(self)

    # The picture

    @property
    def screen(self) -> NDArray[np.uint8]:
        """The last finished frame, as a new array of 144 by 160 by 3."""
        return self.picture()

    def picture(self, format: PixelFormat = "rgb", *, border: bool = False) -> NDArray[np.uint8]:
        """The screen as ``rgb``, ``rgba`` or ``grey``, which has no third axis. With a border it is 224 by 256."""
        shape, get = _SHAPES.get(format) or picture_shape(format), lib.gb_get_picture
        if border:
            shape, get = (lib.GB_BORDER_HEIGHT, lib.GB_BORDER_WIDTH, *shape[2:]), lib.gb_get_bordered_picture
        pixels = np.empty(shape, np.uint8)
        self._console.call(get, FORMATS[format], ffi.from_buffer(pixels), 0, pixels.size)
        return pixels

    def save_screenshot(self, path: FilePath, *, border: bool = False) -> None:
        """Writes the screen as a PNG file."""
        write(path, png(self.picture(border=border)))

    def _repr_png_(self) -> bytes:
        return png(self.screen.repeat(2, 0).repeat(2, 1))

    # States

    def save_state(self, path: FilePath | None = None, *, bess: bool = True, now: float = 0) -> bytes:
        """A state that other machines and later versions load, which also replaces ``path`` if one is given.

        ``bess`` adds the part that other emulators read; their cartridge clock catches up from ``now``.
        """
        data = save_state(self._console, 0 if bess else lib.GB_SAVE_NO_BESS, int(now))
        if path is not None:
            write(path, data)
        return data

    def load_state(
        self, data: Source, *, any_rom: bool = False, keep_battery: bool = False, bess_only: bool = False
    ) -> None:
        """Loads one of gbcore's states or a BESS state, from bytes or a path. A ``StateError`` changes nothing."""
        flags = lib.GB_LOAD_ANY_ROM * any_rom | lib.GB_LOAD_KEEP_BATTERY * keep_battery | lib.GB_LOAD_BESS * bess_only
        load_state(self._console, data, flags)

    def state_hash(self) -> int:
        """64 bits of all that decides the future: the same on every machine, within one version of gbcore."""
        return int(self._console.call(lib.gb_state_hash))

    def snapshot(self) -> Snapshot:
        """The present moment, at the cost of a memory copy."""
        return Snapshot(self._console)

    def restore(self, snapshot: Snapshot) -> None:
        require_snapshot(snapshot)
        snapshot._restore(self._console)

    def clone(self) -> "GameBoy":
        """An independent console with the same state, picture and settings, but no hooks, link or waiting sound."""
        return self._around(self._console.clone())

    def __getstate__(self) -> dict[str, Any]:
        console = self._console
        with console.guard.lock:
            return {
                "blueprint": console.blueprint,
                "state": save_state(console),
                "settings": dict(console.settings),
                "symbols": console.symbols,
                "attributes": {name: value for name, value in vars(self).items() if name != "_console"},
            }

    def __setstate__(self, saved: dict[str, Any]) -> None:
        vars(self).update(saved["attributes"], _console=saved["blueprint"].build())
        self.symbols = saved["symbols"]
        for path, value in saved["settings"].items():
            part, _, name = path.rpartition(".")
            setattr(operator.attrgetter(part)(self) if part else self, name, value)
        load_state(self._console, saved["state"])

    # Looking inside

    @property
    def rom(self) -> Rom:
        return self._console.blueprint.rom

    @property
    def model(self) -> str:
        """Never ``auto``."""
        return text(lib.gb_model_name(self._console.call(lib.gb_get_model)))

    @property
    def seed(self) -> int:
        return self._console.blueprint.seed

    @property
    def memory(self) -> Memory:
        return Memory(self._console)

    @property
    def registers(self) -> Registers:
        return Registers(self._console)

    @property
    def graphics(self) -> Graphics:
        return Graphics(self._console)

    @property
    def sound(self) -> Sound:
        return Sound(self._console)

    @property
    def cartridge(self) -> Cartridge:
        return Cartridge(self._console)

    @property
    def serial(self) -> Serial:
        return Serial(self._console)

    @property
    def infrared(self) -> Infrared:
        return Infrared(self._console)

    @property
    def hooks(self) -> Hooks:
        return Hooks(self._console)

    @property
    def symbols(self) -> Symbols | None:
        """The names that ``memory``, ``hooks`` and ``disassemble`` know."""
        return self._console.symbols

    @symbols.setter
    def symbols(self, symbols: Source | Symbols | None) -> None:
        self._console.symbols = symbols if symbols is None or isinstance(symbols, Symbols) else Symbols(symbols)

    @property
    def cheats(self) -> tuple[str, ...]:
        """The Game Genie and GameShark codes that are on. Assigning a bad one changes nothing."""
        return tuple(self._console.settings.get("cheats", ()))

    @cheats.setter
    def cheats(self, codes: str | Iterable[str]) -> None:
        console, wanted = self._console, tuple(filter(None, [codes] if isinstance(codes, str) else codes))
        joined = c_string(" ".join(wanted))
        with console.guard.lock:
            if wanted:  # tried beside the old ones first
                console.check(lib.gb_add_cheat, joined, ffi.NULL)
            console.call(lib.gb_clear_cheats)
            if wanted:
                console.check(lib.gb_add_cheat, joined, ffi.NULL)
            console.settings["cheats"] = wanted

    def disassemble(self, address: Address | None = None, count: int = 1) -> list[Instruction]:
        """Decodes instructions through the present banks, from an address or else from the next one to run."""
        at = self.registers.pc if address is None else resolve(self._console, address)[1]
        symbols, decoded, instructions = self.symbols, sized("gb_instruction_t"), []
        for _ in range(count):
            self._console.check(lib.gb_disassemble_at, at, ffi.NULL if symbols is None else symbols._pointer, decoded)
            instructions.append(instruction(at, decoded))
            at = (at + decoded.length) % ADDRESS_COUNT
        return instructions

    def __repr__(self) -> str:
        return f"<GameBoy {self.model} with {self.rom.info.title!r} at frame {self.frame_count}>"
