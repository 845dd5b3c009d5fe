"""A batch's threads: with hooks, after close(), and in the child of a fork."""

import logging
import multiprocessing
import os
import threading
import time
from pathlib import Path

import pytest

import gbcore
from gbcore import Batch, demo
from gbcore.envs import VectorEnv

TASKS = Path("/proc/self/task")


def threads():
    return set(TASKS.iterdir())


@pytest.mark.skipif(not TASKS.is_dir(), reason="only Linux lists its threads there")
@pytest.mark.parametrize("kind", [Batch, VectorEnv])
def test_close_ends_the_threads_and_loses_nothing(gb, kind):
    before = threads()
    owner = kind(gb, 4, threads=3)
    batch, started = getattr(owner, "batch", owner), threads() - before
    assert len(started) == 2
    owner.close(), owner.close()
    for _ in range(1000):  # a thread stays listed for a moment after it is joined
        if started & threads():
            time.sleep(0.01)
    assert not started & threads()
    batch.step(frames=2)
    assert (batch.threads, batch[3].frame_count) == (1, gb.frame_count + 2)


def test_consoles_run_side_by_side_between_their_hooks():
    """Each hook sends its console to an illegal opcode, whose warning waits for that of the other."""
    batch, both, met = Batch(gbcore.GameBoy(demo.ROM), 2, threads=2), threading.Barrier(2), []
    delay_and_lock = [0x05, 0x20, 0xFD, 0x05, 0x20, 0xFD, 0xD3]  # dec b; jr nz, twice

    def send_away(console):
        met.append(threading.get_ident())
        console.memory[0xC000 : 0xC000 + len(delay_and_lock)] = delay_and_lock
        console.registers.pc = 0xC000

    def meet(_record):
        both.wait(60)
        return False

    for console in batch:
        console.hooks.on_execute(0x100, lambda _event, console=console: send_away(console))
    logging.getLogger("gbcore").addFilter(meet)
    try:
        assert list(batch.step().stops) == [gbcore.Stop.LOCKED] * 2
    finally:
        logging.getLogger("gbcore").removeFilter(meet)
    assert met == [threading.get_ident()] * 2


def in_a_child(function):
    child = multiprocessing.get_context("fork").Process(target=function)
    child.start()
    child.join(60)
    child.kill()
    return child.exitcode


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_while_another_thread_steps_does_not_hang_the_child(gb):
    busy, idle = VectorEnv(demo.task(), 2, threads=2), Batch(gb, 2, threads=2)
    inside, may_go_on = threading.Event(), threading.Event()
    busy.reset()
    busy.batch[0].hooks.on_line(0, lambda event: (inside.set(), may_go_on.wait()))

    def child():
        with pytest.raises(gbcore.BusyError, match="forked"):
            busy.step([0, 0])
        idle.step(frames=3)
        assert idle[1].frame_count == gb.frame_count + 3
        idle.close()

    thread = threading.Thread(target=busy.step, args=([0, 0],))
    thread.start()
    try:
        assert inside.wait(60)
        assert in_a_child(child) == 0
    finally:
        may_go_on.set()
        thread.join()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_can_use_a_rom_that_other_threads_were_running():
    rom, done = gbcore.Rom(demo.ROM), threading.Event()

    def run_new_batch():
        with Batch(gbcore.GameBoy(rom), 3, threads=3) as batch:
            batch.step("a", 40)
            return batch.state_hashes()

    def keep_running():
        while not done.is_set():
            run_new_batch()

    def child():
        assert run_new_batch() == expected

    expected, thread = run_new_batch(), threading.Thread(target=keep_running)
    thread.start()
    try:
        assert [in_a_child(child) for _ in range(8)] == [0] * 8
    finally:
        done.set()
        thread.join()
