"""The cartridge in a console: its battery, clock and sensors."""

import warnings

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._console import Part
from ._convert import U16, U64, FilePath, Source, label, ranged, read, sized, write
from ._errors import StateError
from ._native import ffi, lib
from ._rom import RomInfo, rom_info

_BATTERY_WARNINGS = {
    lib.GB_BATTERY_SHORT: "the battery file is shorter than the RAM, the rest of which is now blank",
    lib.GB_BATTERY_UNREAD: "some of the battery file was not understood; back it up before replacing it",
    lib.GB_BATTERY_NO_CLOCK: "the battery file has no clock, so the cartridge's is as it was",
    lib.GB_BATTERY_FUTURE: "the battery file was written after `now`, so the clock has not caught up",
}
_TILT_LIMIT = 100


class Cartridge(Part):
    """The battery, clock and sensors. What the cartridge lacks raises ``UnsupportedError``.

    The clock follows emulated time alone. To let it catch up on the time between two sessions, pass
    ``now=time.time()`` to both the saving and the loading.
    """

    __slots__ = ()

    @property
    def info(self) -> RomInfo:
        info = sized("gb_rom_info_t")
        self._console.check(lib.gb_get_cartridge_info, info)
        return rom_info(info)

    def save_battery(self, path: FilePath | None = None, *, now: float = 0) -> bytes:
        """The ``.sav`` file that emulators share, which also replaces ``path`` if one is given."""
        data = self._console.export(self._console.call(lib.gb_battery_size), lib.gb_save_battery, int(now))
        if path is not None:
            write(path, data)
        return data

    def load_battery(self, source: Source, *, now: float = 0, swap_words: bool = False) -> None:
        """Reads any emulator's ``.sav``, best before the first frame. ``swap_words`` is for an MBC7 file of mGBA's."""
        data, found = read(source, lib.GB_STATE_SIZE_LIMIT, StateError), ffi.new("uint32_t *")
        flags = lib.GB_BATTERY_SWAP_WORDS if swap_words else 0
        self._console.check(lib.gb_load_battery, flags, int(now), data, len(data), found, about=label(source))
        for bit, message in _BATTERY_WARNINGS.items():
            if found[0] & bit:
                warnings.warn(label(source) + message, stacklevel=2)

    @property
    def battery_changes(self) -> int:
        """A counter that moves when there is something new to save."""
        return int(self._console.call(lib.gb_battery_changes))

    def save_clock(self, *, now: float = 0) -> bytes:
        """The clock alone, as a ``.rtc`` file."""
        return self._console.export(self._console.call(lib.gb_rtc_file_size), lib.gb_save_rtc, int(now))

    def load_clock(self, source: Source, *, now: float = 0) -> None:
        data = read(source, lib.GB_STATE_SIZE_LIMIT, StateError)
        self._console.check(lib.gb_load_rtc, int(now), data, len(data), about=label(source))

    @property
    def clock(self) -> int:
        """The seconds that the clock's counters add up to."""
        seconds = ffi.new("uint64_t *")
        self._console.check(lib.gb_get_rtc, seconds)
        return int(seconds[0])

    @clock.setter
    def clock(self, seconds: int) -> None:
        self._console.check(lib.gb_set_rtc, ranged("seconds", seconds, U64))

    def advance_clock(self, seconds: int) -> None:
        """Lets time pass for the clock, unless the game has stopped it."""
        self._console.check(lib.gb_advance_rtc, ranged("seconds", seconds, U64))

    def freeze_clock(self, frozen: bool = True) -> None:
        """Cuts the clock off from emulated time, or joins them again."""
        self._console.check(lib.gb_freeze_rtc, bool(frozen))

    def read_rumble(self) -> float:
        """The share of the time since the previous call for which the motor ran."""
        return float(self._console.call(lib.gb_read_rumble) / U16)

    def tilt(self, x: float, y: float) -> None:
        """Sets the acceleration in g, positive with the right and the bottom edge down."""
        self._console.check(lib.gb_set_tilt, *(round(1000 * min(max(g, -_TILT_LIMIT), _TILT_LIMIT)) for g in (x, y)))

    @property
    def camera_image(self) -> NDArray[np.uint8] | None:
        """What the Game Boy Camera sees: 112 by 128 bytes, from 0 for black. None until it is set."""
        image = self._console.settings.get("cartridge.camera_image")
        return None if image is None else np.array(image)

    @camera_image.setter
    def camera_image(self, image: ArrayLike) -> None:
        pixels, shape = np.array(image, order="C"), (lib.GB_CAMERA_HEIGHT, lib.GB_CAMERA_WIDTH)
        if pixels.shape != shape or pixels.dtype != np.uint8:
            raise ValueError(f"the image must be uint8 of shape {shape}, not {pixels.dtype} of shape {pixels.shape}")
        self._console.check(lib.gb_set_camera_image, ffi.from_buffer("uint8_t[]", pixels), 0, pixels.size)
        self._console.settings["cartridge.camera_image"] = pixels
