"""The link port, infrared, the printer, and the Super Game Boy's extras."""

import copy
import gc
import pickle

import numpy as np
import pytest

import gbcore
from gbcore import Button, GameBoy, Link, Printer, Stop

SB, RP = 0xFF01, 0xFF56
OWN_CLOCK, FAR_CLOCK = 0x81, 0x80


@pytest.fixture
def sender(make_rom):
    """A console that starts one transfer, after some idling if it supplies the clock."""

    def make(byte, clock):
        idling = bytes(200 if clock == OWN_CLOCK else 0)
        return GameBoy(make_rom(idling + bytes([0x3E, byte, 0xE0, 0x01, 0x3E, clock, 0xE0, 0x02])))

    return make


def test_linked_consoles_swap_bytes_even_if_copied_on_the_way(sender):
    link = Link(sender(0x12, OWN_CLOCK), sender(0x34, FAR_CLOCK))
    assert link.run_cycles(2500) is Stop.CYCLES
    for each in (pickle.loads(pickle.dumps(link)), copy.deepcopy(link), link):
        assert each.run_frames(2) is Stop.FRAME
        assert [gb.memory[SB] for gb in each.consoles] == [0x34, 0x12]


def test_a_hook_stops_the_link_and_cannot_run_the_other_console(sender):
    first, second = sender(1, OWN_CLOCK), sender(2, FAR_CLOCK)
    with Link(first, second) as link:
        with second.hooks.on_line(9):
            assert (link.run_frames(3), link.stopped_by) == (Stop.HOOK, second)
        for misuse in (second.run_frames, link.close):
            with first.hooks.on_line(9, lambda event, misuse=misuse: misuse()), pytest.raises(gbcore.BusyError):
                link.run_frames(3)
    with pytest.raises(ValueError, match="closed"):
        link.run_frames()
    with pytest.raises(ValueError, match=r"\w"):
        Link(first, first)
    assert second.run_frames() is Stop.FRAME


def test_a_link_in_a_cycle_is_collected(sender):
    link = Link(sender(1, OWN_CLOCK), sender(2, FAR_CLOCK), infrared=True)
    link.consoles[0].hooks.on_line(0, lambda event, link=link: None)
    finalizer = link._finalizer
    del link
    gc.collect()
    assert not finalizer.alive


def test_python_at_the_far_end(sender):
    gb = sender(0x21, OWN_CLOCK)
    sent = gb.serial.capture()
    gb.serial.peer = lambda byte, cycle: byte + 1
    gb.run_frames(2)
    assert (sent, gb.memory[SB]) == (b"!", 0x22)

    gb.reset()
    gb.serial.peer = lambda byte, cycle: 256
    with pytest.raises(ValueError, match="answer"):
        gb.run_frames(2)

    gb = sender(0x21, FAR_CLOCK)
    gb.run_frames()
    assert (gb.serial.waiting, gb.serial.exchange(7), gb.memory[SB], gb.serial.waiting) == (True, 0x21, 7, False)


def test_infrared(make_rom):
    gb, switches = GameBoy(make_rom(b"\x3e\xc1\xe0\x56")), []
    gb.infrared.watch(lambda on, cycle: switches.append(on))
    gb.run_frames()
    assert (switches, gb.infrared.led) == ([True], True)
    gb.memory[RP] = 0xC0
    gb.run_frames()
    dark = gb.memory[RP] & 2
    gb.infrared.shine()
    gb.run_cycles(100)  # the sensor soon gets used to steady light
    assert (dark, gb.memory[RP] & 2) == (2, 0)


def test_the_printer_makes_pages_even_if_copied_on_the_way(tmp_path):
    def send(printer, command, data=b""):
        packet = bytes([command, 0]) + len(data).to_bytes(2, "little") + data
        answers = [
            printer(byte, 0) for byte in b"\x88\x33" + packet + (sum(packet) & 0xFFFF).to_bytes(2, "little") + b"\0\0"
        ]
        assert answers[-2] == 0x81

    initialise, print_out, fill = 1, 2, 4
    printer = Printer()
    send(printer, initialise)
    send(printer, fill, b"\xff\x00" * 320)
    printer = pickle.loads(pickle.dumps(printer))
    send(printer, fill)
    send(printer, print_out, b"\x01\x13\xe4\x40")
    [page] = printer.pages
    assert (page.margin_before, page.margin_after) == (1, 3)
    assert np.array_equal(page.pixels, np.full((16, 160), 0xAA))
    page.save(tmp_path / "page.png")
    assert (tmp_path / "page.png").read_bytes().startswith(b"\x89PNG")


def test_the_super_game_boys_border_and_players(gb):
    sgb = gbcore.demo.title_screen("sgb")
    assert np.array_equal(sgb.picture(border=True)[40:184, 48:208], sgb.screen)
    sgb.set_player_buttons(3, "b")
    assert (sgb.player_count, sgb.player_buttons(3), sgb.player_buttons(0)) == (1, Button.B, Button.NONE)
    with pytest.raises(gbcore.UnsupportedError):
        gb.set_player_buttons(1, "a")
