"""Gymnasium's two interfaces to the episodes of a task."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from .._batch import Batch, chosen
from .._convert import Source
from .._gameboy import GameBoy
from .._native import lib
from .._rom import Rom
from ._episodes import Episode, Episodes, Mask
from ._task import Task, as_task

Pixels = NDArray[np.uint8]
_METADATA: dict[str, Any] = {"render_modes": ["rgb_array"], "render_fps": 15}


def _metadata(episodes: Episodes) -> dict[str, Any]:
    frames_per_second = episodes.batch[0].clock_rate / lib.GB_CYCLES_PER_FRAME
    return _METADATA | {"render_fps": frames_per_second / episodes.task.frame_skip}


class Env(gymnasium.Env[Pixels, Any]):
    """One console as a Gymnasium environment. ``task`` is a ``Task`` or its ROM, and ``changes`` set its fields."""

    metadata = _METADATA

    def __init__(self, task: Task | Source | Rom | GameBoy, *, render_mode: str | None = None, **changes: Any) -> None:
        self.task = as_task(task, changes)
        self._episodes = Episodes(self.task, 1, threads=1, render_mode=render_mode, scalar=True)
        self.render_mode = render_mode
        self.metadata = _metadata(self._episodes)
        self.observation_space = self._episodes.observation_space
        self.action_space = self._episodes.action_space

    @property
    def gameboy(self) -> GameBoy:
        return self._episodes.batch[0]

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Pixels, dict[str, Any]]:
        super().reset(seed=seed)
        self._episodes.generators[0] = self.np_random
        self._episodes.reset(chosen(None, 1))
        return self._episodes.observe(), self._episodes.info()

    def step(self, action: Any) -> tuple[Pixels, float, bool, bool, dict[str, Any]]:
        return *self._episodes.step_alone(action), self._episodes.info()

    def render(self) -> Any:
        return self.gameboy.screen if self.render_mode else None

    def save_episode(self) -> Episode:
        return self._episodes.save(0)

    def load_episode(self, episode: Episode) -> Pixels:
        """Goes on from an episode of any environment with this task, and returns the observation."""
        self._episodes.load({0: episode})
        self.np_random = self._episodes.generators[0]
        return self._episodes.observe()


class VectorEnv(gymnasium.vector.VectorEnv[Pixels, Any, Any]):
    """Many consoles as one Gymnasium vector environment, stepped by a single call into C.

    After ``reset(seed=s)``, environment ``i`` does what an ``Env`` with the seed ``s + i`` would.

    Args:
        task: a ``Task`` or its ROM. ``changes`` set its fields.
        threads: by default, one for each core that the process may use.
        copy: with False, each step overwrites the pictures of the previous one.
    """

    metadata = _METADATA | {"autoreset_mode": AutoresetMode.NEXT_STEP}

    def __init__(
        self,
        task: Task | Source | Rom | GameBoy,
        num_envs: int = 1,
        *,
        threads: int | None = None,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        copy: bool = True,
        render_mode: str | None = None,
        **changes: Any,
    ) -> None:
        self.task = as_task(task, changes)
        self.autoreset_mode = AutoresetMode(autoreset_mode)
        episodes = Episodes(self.task, num_envs, threads=threads, render_mode=render_mode, scalar=False, reuse=not copy)
        self._episodes = episodes
        self.num_envs = num_envs
        self.render_mode = render_mode
        self.metadata = _metadata(episodes) | {"autoreset_mode": self.autoreset_mode}
        self.single_observation_space = episodes.observation_space
        self.single_action_space = episodes.action_space
        self.observation_space = _stack(episodes.observation_space, num_envs)
        self.action_space = batch_space(episodes.action_space, num_envs)

    @property
    def batch(self) -> Batch:
        """The consoles."""
        return self._episodes.batch

    def _info(self, mask: Mask | None = None) -> dict[str, Any]:
        values = self._episodes.info()
        return values | {f"_{key}": chosen(mask, self.num_envs) for key in values}

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Pixels, dict[str, Any]]:
        """``seed`` may list one for each environment. ``options["reset_mask"]`` resets only some."""
        mask = chosen((options or {}).get("reset_mask"), self.num_envs)
        if isinstance(seed, Iterable):
            seeds = list(seed)
            if len(seeds) != self.num_envs:
                raise ValueError(f"{self.num_envs} environments need as many seeds, not {len(seeds)}")
        elif seed is None:
            seeds = [None] * self.num_envs
        else:
            super().reset(seed=operator.index(seed))
            seeds = [*range(seed, seed + self.num_envs)]
        for index in np.flatnonzero(mask):
            if seeds[index] is not None:
                self._episodes.generators[index] = np.random.default_rng(seeds[index])
        self._episodes.reset(mask)
        return self._episodes.observe(), self._info(mask)

    def step(self, actions: Any) -> tuple[Pixels, NDArray[np.float64], Mask, Mask, dict[str, Any]]:
        episodes, paused = self._episodes, None
        buttons = episodes.choose_buttons(actions)
        if episodes.over.any():
            if self.autoreset_mode is AutoresetMode.DISABLED:
                raise gymnasium.error.ResetNeeded(f"environments {np.flatnonzero(episodes.over)} are over; reset them")
            paused = episodes.over.copy()
            episodes.reset(paused)
        observations, rewards, terminated, truncated = episodes.step(buttons, paused)
        info = self._info()

        if self.autoreset_mode is AutoresetMode.SAME_STEP and episodes.over.any():
            over, final = episodes.over.copy(), np.full(self.num_envs, None, object)
            for index in np.flatnonzero(over):
                final[index] = observations[index].copy()
            info = {"final_obs": final, "_final_obs": over, "final_info": self._info(over), "_final_info": over.copy()}
            episodes.reset(over)
            observations = episodes.observe()
            info |= self._info()
        return observations, rewards, terminated, truncated, info

    def render(self) -> Any:
        return tuple(gb.screen for gb in self.batch) if self.render_mode else None

    def save_episodes(self, indices: Iterable[int] | None = None) -> list[Episode]:
        """The episodes of some environments, or of all."""
        return [self._episodes.save(index) for index in (range(self.num_envs) if indices is None else indices)]

    def load_episodes(self, episodes: Sequence[Episode] | Mapping[int, Episode]) -> Pixels:
        """Puts episodes into the environments with their indices, and returns the observations of all."""
        self._episodes.load(dict(episodes.items() if isinstance(episodes, Mapping) else enumerate(episodes)))
        return self._episodes.observe()


def _stack(space: gymnasium.spaces.Box, count: int) -> gymnasium.spaces.Box:
    """What batch_space() gives, but with bounds that take no memory: for 1,000 screens its own take 264 MiB."""
    stacked = gymnasium.spaces.Box(0, 255, (1, *space.shape), np.uint8)
    shape = stacked._shape = (count, *space.shape)
    for name in ("low", "high", "bounded_below", "bounded_above"):
        setattr(stacked, name, np.broadcast_to(getattr(stacked, name), shape))
    return stacked
