"""Races gbcore against PyBoy (pip install pyboy), and measures how batches scale. See doc/python-speed.md."""

import argparse
import bisect
import functools
import itertools
import multiprocessing
import re
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import numpy as np

from gbcore import Button, GameBoy, Movie, demo
from gbcore._native import ffi, lib
from gbcore._stride import Stride, address
from gbcore.envs import Env, VectorEnv

FRAMES_PER_STEP = 24
WARM_UP_STEPS, RACE_STEPS, STEPS_PER_TURN = 50, 100, 10
SMALL, LARGE, HERD_STEPS = 64, 1000, 8
ALL_BUTTONS = range(256)

Stepper = Callable[[int], object]


def buttons_by_step(script: Movie) -> list[int]:
    """The latest press within each step, so that none that is shorter than a step is lost."""
    frames, held = [frame for frame, _ in script.inputs], [0, *(int(buttons) for _, buttons in script.inputs)]
    starts = [bisect.bisect_right(frames, step * FRAMES_PER_STEP) for step in range(WARM_UP_STEPS + RACE_STEPS + 1)]
    return [next(filter(None, reversed(held[first : last + 1])), 0) for first, last in itertools.pairwise(starts)]


def pyboy_stepper(rom: Path, frames: int, sound: bool = False) -> Stepper:
    from pyboy import PyBoy

    pyboy: Any = PyBoy(str(rom), window="null", sound_emulated=sound, log_level="ERROR")
    pyboy.set_emulation_speed(0)
    while not pyboy.memory[0xFF50] and pyboy.frame_count < 600:  # its boot ROM, which gbcore does without
        pyboy.tick(1, False, False)
    names = {int(button): name.lower() for name, button in Button.__members__.items() if button}
    held = 0

    def step(buttons: int) -> None:
        nonlocal held
        for bit, name in names.items():
            if (buttons ^ held) & bit:
                (pyboy.button_press if buttons & bit else pyboy.button_release)(name)
        held = buttons
        for _ in range(FRAMES_PER_STEP // frames):
            pyboy.tick(frames, True, False)
            _ = pyboy.screen.ndarray

    return step


def gameboy_stepper(rom: Path, frames: int) -> Stepper:
    gb = GameBoy(rom)

    def step(buttons: int) -> None:
        gb.buttons = buttons
        for _ in range(FRAMES_PER_STEP // frames):
            gb.run_frames(frames)
            _ = gb.screen

    return step


def env_stepper(rom: Path, frames: int) -> Stepper:
    env = Env(rom, actions=ALL_BUTTONS, frame_skip=frames)
    env.reset(seed=0)

    def step(buttons: int) -> None:
        for _ in range(FRAMES_PER_STEP // frames):
            env.step(buttons)

    return step


def seconds(step: Stepper, inputs: Iterable[int], clock: Callable[[], float] = time.perf_counter) -> float:
    start = clock()
    for each in inputs:
        step(each)
    return clock() - start


def rates_in_turns(steppers: list[Stepper], buttons: list[int]) -> list[float]:
    """Steps a second of CPU time. The entrants take short turns, so that a machine's drift meets them all alike."""
    for step in steppers:
        seconds(step, buttons[:WARM_UP_STEPS])
    turns = [buttons[first : first + STEPS_PER_TURN] for first in range(WARM_UP_STEPS, len(buttons), STEPS_PER_TURN)]
    times = [[seconds(step, turn, time.thread_time) for step in steppers] for turn in turns]
    return list(RACE_STEPS / np.sum(times, axis=0))


def race(roms: list[Path], buttons: list[int], rounds: int) -> None:
    entrants = pyboy_stepper, functools.partial(pyboy_stepper, sound=True), gameboy_stepper, env_stepper
    for frames, title in ((FRAMES_PER_STEP, "the last drawn"), (1, "each drawn and fetched")):
        print(f"\nSteps of {FRAMES_PER_STEP} frames a second, {title}\n{'':20}{'PyBoy':>8}{'GameBoy':>16}{'Env':>16}")
        rows = []
        for rom in roms:
            rates = np.array([rates_in_turns([make(rom, frames) for make in entrants], buttons) for _ in range(rounds)])
            peer = max(rates.T[:2], key=median)  # some games are quicker in PyBoy with its sound emulated
            rows.append([median(ours / peer) for ours in rates.T[2:]])
            figures = (f"{median(ours):7.0f} {ratio:6.1f}x" for ours, ratio in zip(rates.T[2:], rows[-1], strict=True))
            print(f"{rom.stem:20.20}{median(peer):8.0f}", *figures, flush=True)
        for name, summary in (("geometric mean", geometric_mean), ("worst", min)):
            print(f"{name:28}", *(f"{summary(column):14.1f}x" for column in np.transpose(rows)))


class Herd:
    """A VectorEnv in mid-game with RGB observations, a reward and an end, whose members get different buttons."""

    def __init__(self, rom: Path, buttons: list[int], count: int, threads: int) -> None:
        gb = GameBoy(rom)
        for held in buttons[:WARM_UP_STEPS]:
            gb.buttons = held
            gb.run_frames(FRAMES_PER_STEP)
        self.envs = VectorEnv(
            gb,
            count,
            threads=threads,
            actions=ALL_BUTTONS,
            frame_skip=FRAMES_PER_STEP,
            reward=lambda before, after: after.number(0xC000, 2) - before.number(0xC000, 2),
            terminated=lambda ram: ram[0xC000] > 0xFF,
        )
        actions = np.random.default_rng(0).choice(buttons[WARM_UP_STEPS:], (HERD_STEPS, SMALL))
        self._actions = actions[:, np.arange(count) % SMALL]

    def reset(self) -> None:
        self.observations, _ = self.envs.reset(seed=0)

    def step(self, index: int) -> None:
        self.observations, *_ = self.envs.step(self._actions[index])


class BareHerd(Herd):
    """The same steps by gb_batch_step() alone, into arrays that are there already."""

    def reset(self) -> None:
        super().reset()
        self._out = out = self.envs.batch.observe()
        self._request = Stride(self.envs.batch, None, FRAMES_PER_STEP, FRAMES_PER_STEP, False, out.stops).request
        self._request.pictures, self._request.memory = ffi.from_buffer(out.pictures), address(out.memory)
        self._rows = [address(row.astype(np.uint8)) for row in self._actions]

    def step(self, index: int) -> None:
        self._request.buttons = self._rows[index]
        if status := lib.gb_batch_step(self.envs.batch._pool, self._request):
            raise RuntimeError(f"gb_batch_step() failed with status {status}")


def herd_rates(*herds: Herd) -> list[float]:
    """Steps a second of wall-clock time, always over the same work, which the herds take in turns."""
    for herd in herds:
        herd.reset()
    times = np.sum([[seconds(herd.step, [index]) for herd in herds] for index in range(HERD_STEPS)], axis=0)
    return [HERD_STEPS * herd.envs.num_envs / spent for herd, spent in zip(herds, times, strict=True)]


def in_step_with_another(rom: Path, buttons: list[int], barrier: Any, rounds: int) -> list[float]:
    herd, rates = Herd(rom, buttons, SMALL // 2, 1), []
    for _ in range(rounds):
        barrier.wait()
        rates += herd_rates(herd)
    return rates


def large_and_small(rom: Path, buttons: list[int]) -> tuple[float, float]:
    """The peak memory in MiB of a process with the large herd, and that herd's rate as a share of the small one's."""
    large = Herd(rom, buttons, LARGE, 2)
    herd_rates(large)
    # Unlike getrusage()'s, this peak is not inherited from the parent.
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024
    small = Herd(rom, buttons, SMALL, 2)
    large_rate, small_rate = herd_rates(large, small)
    return peak, large_rate / small_rate


def scale(roms: list[Path], buttons: list[int], rounds: int) -> None:
    print(f"\n{SMALL} environments: steps a second on one thread; two threads and two processes as ratios to that; the")
    print(f"cost of Python over C. {LARGE} environments: peak memory, and their rate as a share of that of {SMALL}.")
    print(f"{'':20}{'1 thread':>10}{'2 threads':>10}{'2 procs':>10}{'Python':>10}{'MiB':>10}{'rate':>10}")
    context, rows = multiprocessing.get_context("spawn"), []
    for rom in roms:
        herds = Herd(rom, buttons, SMALL, 1), Herd(rom, buttons, SMALL, 2), BareHerd(rom, buttons, SMALL, 2)
        alone, paired, bare = np.transpose([herd_rates(*herds) for _ in range(rounds)])
        with context.Manager() as manager, ProcessPoolExecutor(2, context) as pool:
            barrier = manager.Barrier(2)
            halves = [pool.submit(in_step_with_another, rom, buttons, barrier, rounds) for _ in range(2)]
            processes = np.median(np.sum([half.result() for half in halves], axis=0)) / np.median(alone)
        with ProcessPoolExecutor(1, context) as pool:
            peak, share = pool.submit(large_and_small, rom, buttons).result()
        rows.append((median(alone), median(paired / alone), processes, median(bare / paired), peak, share))
        print_scaling(rom.stem, rows[-1])
    print_scaling("geometric mean", [geometric_mean(column) for column in np.transpose(rows)])


def print_scaling(name: str, row: Iterable[float]) -> None:
    alone, threads, processes, cost, peak, share = row
    figures = f"{alone:10.0f}{threads:9.2f}x{processes:9.2f}x{cost - 1:10.1%}{peak:10.0f}{share:10.0%}"
    print(f"{name:20.20}{figures}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("roms", nargs="*", type=Path, default=[Path(demo.__file__).with_name("demo.gbc")])
    parser.add_argument(
        "--input", type=Path, default=Path(__file__).parents[2] / "tests/conformance/inputs/bench.input"
    )
    parser.add_argument(
        "--rounds", type=int, default=3, help="of the race; the scaling, being brief, takes thrice as many"
    )
    parser.add_argument("--only", choices=("race", "scale"))
    options = parser.parse_args()
    buttons = buttons_by_step(Movie.load(options.input))
    if options.only != "race":
        scale(options.roms, buttons, 3 * options.rounds)
    if options.only != "scale":
        race(options.roms, buttons, options.rounds)


if __name__ == "__main__":
    main()
