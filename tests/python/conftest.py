import numpy as np
import pytest

from gbcore import demo

TYPE_BYTE, RAM_BYTE, ENTRY = 0x147, 0x149, 0x100


@pytest.fixture
def gb():
    """The demo cartridge, a few frames into a game."""
    console = demo.title_screen()
    demo.begin_game(console, np.random.default_rng(0))
    console.run_frames(10)
    return console


@pytest.fixture
def make_rom():
    """Builds 64 KiB whose banks each end in their own number. The code runs at 0150, and then the CPU idles."""

    def make(code=b"", cartridge_type=0x19, ram_code=0):
        rom = bytearray(0x10000)
        rom[:0x150] = demo.ROM[:0x150]
        rom[ENTRY : ENTRY + 4] = b"\x00\xc3\x50\x01"
        rom[TYPE_BYTE : RAM_BYTE + 1] = cartridge_type, 1, ram_code
        rom[0x150 : 0x152 + len(code)] = code + b"\x18\xfe"
        rom[0x3FFF::0x4000] = range(4)
        return bytes(rom)

    return make
