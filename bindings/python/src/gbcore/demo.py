"""Floe, the demo cartridge, which ``import gbcore`` registers with Gymnasium as ``gbcore/Floe-v0``.

Hold A to swim up and let go to sink. Each gate of ice and each fish is a point, and touching a gate ends the game.
The constants are the addresses at which the game keeps its state. Positions are in pixels, y from the screen's top.
"""

from importlib import resources
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import ArrayLike

from ._gameboy import GameBoy
from .envs import Env, Ram, Task, VectorEnv

ROM = (resources.files("gbcore") / "demo.gbc").read_bytes()

PHASE = 0xC000  # 0 starting, 1 title, 2 playing, 3 crashed
GAME_OVER = 0xC001
SCORE = 0xC002  # 16 bits
BEST = 0xC004  # 16 bits
Y = 0xC006
VELOCITY = 0xC007  # signed, in sixteenths of a pixel a frame; positive is down
GATE_DISTANCE = 0xC008
GAP_Y = 0xC009
GAP_HEIGHT = 0xC00A
FISH_Y = 0xC00B  # 0 if there is none
SPEED = 0xC00C
RANDOM = 0xC00E  # 16 bits that decide the course

_FRAMES_TO_TITLE = 30


def title_screen(model: str = "auto") -> GameBoy:
    """A console that waits for a game to begin."""
    gb = GameBoy(ROM, model)
    gb.run_frames(_FRAMES_TO_TITLE)
    return gb


def begin_game(gb: GameBoy, rng: np.random.Generator) -> None:
    """Begins a game on a random course, from the title screen."""
    gb.memory[RANDOM : RANDOM + 2] = rng.bytes(2)
    gb.tap("start", 2)


def _points(before: Ram, after: Ram) -> ArrayLike:
    return after.number(SCORE, 2) - before.number(SCORE, 2)


def _crashed(ram: Ram) -> ArrayLike:
    return ram[GAME_OVER] > 0


def _score(ram: Ram) -> dict[str, ArrayLike]:
    return {"score": ram.number(SCORE, 2)}


def task(*, model: str = "auto", **changes: Any) -> Task:
    """The task of ``gbcore/Floe-v0``. A ``memory`` observation holds the bytes from ``PHASE`` to ``SPEED``."""
    return Task(
        title_screen(model),
        actions=("-", "a"),
        memory=(range(PHASE, SPEED + 1),),
        on_reset=begin_game,
        reward=_points,
        terminated=_crashed,
        info=_score,
    ).replace(**changes)


class FloeEnv(Env):
    """What ``gymnasium.make`` builds."""

    def __init__(self, *, model: str = "auto", **options: Any) -> None:
        super().__init__(task(model=model), **options)


class FloeVectorEnv(VectorEnv):
    """What ``gymnasium.make_vec`` builds."""

    def __init__(self, *, model: str = "auto", **options: Any) -> None:
        super().__init__(task(model=model), **options)


gymnasium.register(
    "gbcore/Floe-v0",
    entry_point="gbcore.demo:FloeEnv",
    vector_entry_point="gbcore.demo:FloeVectorEnv",
    max_episode_steps=2000,
)
