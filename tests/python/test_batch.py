import copy
import multiprocessing
import pickle
import threading

import numpy as np
import pytest

import gbcore
from gbcore import Batch, Observation, Stop, demo


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_a_batch_matches_single_consoles(gb, threads):
    batch = Batch(gb, 5, threads=threads, memory=[demo.Y, range(0xFF80, 0xFF84), ("oam", range(8))])
    singles, rng = [gb.clone() for _ in batch], np.random.default_rng(2)
    for _ in range(10):
        buttons = rng.integers(0, 256, 5)
        seen = batch.step(buttons, 3)
        for index, single in enumerate(singles):
            single.buttons = buttons[index]
            single.run_frames(3)
            assert np.array_equal(seen.pictures[index], single.screen)
            memory = single.memory
            assert list(seen.memory[index]) == [memory[demo.Y], *memory[0xFF80:0xFF84], *memory.oam[:8]]
    assert batch.state_hashes() == [single.state_hash() for single in singles]


@pytest.mark.parametrize("hold", [1, 31, 32, 33, 64, 69, 70])
def test_a_step_that_python_cuts_up_holds_buttons_as_long(gb, hold, monkeypatch):
    monkeypatch.setattr(gbcore._stride, "_FRAMES_PER_CALL", 1)
    batch = Batch(gb, 2)
    batch.step("a", 70, hold_frames=hold, paused=[1])
    paused = gb.state_hash()
    gb.buttons = "a"
    gb.run_frames(hold)
    gb.buttons = "a" if hold == 70 else "-"
    gb.run_frames(70 - hold)
    assert batch.state_hashes() == [gb.state_hash(), paused]


def test_observations_go_into_the_callers_arrays(gb):
    batch = Batch(gb, 3, picture="grey", halve=True)
    replay = np.zeros((2, 3, 72, 80), np.uint8)
    out = Observation(replay[1], np.empty((3, 0), np.uint8), np.empty(3, np.int32))
    assert batch.step(["a", "-", "b"], out=out) is out
    means = batch[2].picture("grey").reshape(72, 2, 80, 2).mean((1, 3))
    assert np.array_equal(replay[1, 2], np.floor(means + 0.5))
    assert not replay[0].any()
    for bad in (replay[1, :2], replay[1, :, ::-1], replay[1].astype(np.int8)):
        with pytest.raises(ValueError, match=r"out\.pictures"):
            batch.step(out=Observation(bad, out.memory, out.stops))


def test_one_span_needs_no_list(gb):
    for span, size in ((0xC000, 1), (range(0xC000, 0xC003), 3), (("wram", range(4)), 4), ((0xC000, 0xC009), 2)):
        assert Batch(gb, memory=span).observe().memory.shape == (1, size)


def test_reset_takes_indices_or_a_mask(gb):
    batch, start = Batch(gb, 4, picture=None), gb.snapshot()
    for which in ([0, -1], np.array([True, False, False, True])):
        batch.step(frames=2)
        batch.reset(start, [])
        batch.reset(start, which)
        assert [each == gb.state_hash() for each in batch.state_hashes()] == [True, False, False, True]
    with pytest.raises(gbcore.StateError):
        batch.reset(demo.title_screen("dmg").snapshot())


def test_bad_arguments_change_nothing(gb):
    batch = Batch(gb, 2)
    for buttons in ([1], np.array([1, 256]), np.zeros((2, 1), np.uint8), ["a", "z"]):
        with pytest.raises(ValueError, match="button"):
            batch.step(buttons)
    assert batch.state_hashes() == [gb.state_hash()] * 2
    for options in ({"count": 0}, {"threads": 0}, {"picture": "cmyk"}, {"memory": [("oam", range(161))]}):
        with pytest.raises(ValueError, match=r"must be|choose|ends past"):
            Batch(gb, **options)


def test_hooks_run_on_the_calling_thread(gb):
    batch, threads = Batch(gb, 8, threads=4), set()
    for each in batch:
        each.hooks.on_line(0, lambda event, each=each: threads.add((threading.get_ident(), each.model)))
    batch[3].hooks.on_line(7)
    assert list(batch.step(frames=3).stops) == [Stop.HOOK if index == 3 else Stop.FRAME for index in range(8)]
    assert threads == {(threading.get_ident(), "cgb-e")}
    batch[0].hooks.on_line(1, lambda event: batch.step())
    with pytest.raises(gbcore.BusyError):
        batch.step()


def test_copies_and_forks_go_on_alike(gb):
    batch = Batch([gb, demo.title_screen("dmg")], picture="grey", threads=2)
    copies = [copy.deepcopy(batch), pickle.loads(pickle.dumps(batch))]
    context = multiprocessing.get_context("fork")
    results = context.SimpleQueue()
    child = context.Process(target=lambda: (batch.step("a", 5), results.put(batch.state_hashes())))
    child.start()
    child.join(60)
    assert child.exitcode == 0
    pictures = batch.step("a", 5).pictures
    assert results.get() == batch.state_hashes()
    assert all(np.array_equal(each.step("a", 5).pictures, pictures) for each in copies)
