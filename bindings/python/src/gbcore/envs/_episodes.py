"""The episodes of a task on a batch: all that Env and VectorEnv share, so that they agree step for step."""

import copy
import functools
import operator
from dataclasses import dataclass, field
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._batch import Batch
from .._buttons import button_bits
from .._convert import U32, U64
from .._stride import Stride
from ._task import Layout, Ram, Task, load_task

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False, kw_only=True)
class Episode:
    """One environment in mid-episode, with all that decides its future. It can move to any process."""

    state: bytes = field(repr=False)
    """The console's, for ``GameBoy.load_state``."""
    steps: int
    over: bool
    _buttons: int = field(repr=False)
    _sticky_key: int = field(repr=False)
    _generator: np.random.Generator = field(repr=False)


def _splitmix(key: Any, step: Any) -> Any:
    """SplitMix64's output at a step, for numbers or arrays. A generator for each environment would take a loop."""
    mixed = key + (step + 1) * 0x9E3779B97F4A7C15 & U64
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9 & U64
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB & U64
    return mixed ^ mixed >> 31


class Episodes:
    """With ``scalar``, there is one environment, and observations and memory have no axis for it."""

    def __init__(
        self, task: Task, count: int, *, threads: int | None, render_mode: str | None, scalar: bool, reuse: bool = False
    ) -> None:
        if render_mode not in (None, "rgb_array"):
            raise ValueError(f"there is no render mode {render_mode!r}; choose rgb_array")
        gb, self._starts = load_task(task)
        picture = None if task.observation == "memory" else task.observation
        self.task = task
        self.batch = Batch(gb, count, picture=picture, halve=task.halve, memory=task.memory, threads=threads)
        self.generators = [np.random.default_rng() for _ in range(count)]
        self.started = np.zeros(count, np.bool_)
        self.over = np.zeros(count, np.bool_)
        self.steps = np.zeros(count, np.uint64)
        self._buttons = np.zeros(count, np.uint8)
        self._sticky_keys = np.zeros(count, np.uint64)
        self._actions = np.array([button_bits(action) for action in task.actions], np.uint8)
        self._sticky_limit = int(task.sticky * 2**64)
        self._layout = Layout(task.memory, gb.symbols)
        self._draw = render_mode is not None
        self._scalar = scalar

        seen = self.batch.observe()
        pictures, memory = (seen.pictures[0], seen.memory[0]) if scalar else (seen.pictures, seen.memory)
        self._picture_shape, self._memory_shape = pictures.shape, memory.shape
        self._pictures = pictures if reuse or not picture else None
        self._ram = Ram(memory, self._layout)
        self._stops = seen.stops
        shape = (seen.pictures if picture else seen.memory).shape[1:]
        self.observation_space = gymnasium.spaces.Box(0, 255, shape, np.uint8)
        self.action_space: gymnasium.Space[Any] = gymnasium.spaces.Discrete(len(self._actions))

    def reset(self, mask: Mask) -> None:
        indices = np.flatnonzero(mask)
        starts = np.array([self.generators[index].integers(len(self._starts)) for index in indices])
        for start in set(starts):
            self.batch.reset(self._starts[start], indices[starts == start])
        for index in indices:
            gb, generator = self.batch[int(index)], self.generators[index]
            self._sticky_keys[index] = generator.bit_generator.random_raw()
            if self.task.max_noop_frames:
                gb.buttons = 0
                gb.run_frames(int(generator.integers(self.task.max_noop_frames + 1)))
            if self.task.on_reset:
                self.task.on_reset(gb, generator)
        self.steps[indices] = self._buttons[indices] = self.over[indices] = 0
        self.started[indices] = True

    @functools.cached_property
    def _stride(self) -> Stride:
        hold_frames = self.task.hold_frames or U32
        return Stride(self.batch, self._buttons, self.task.frame_skip, hold_frames, self._draw, self._stops)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_stride"}  # it holds addresses

    def _take(self, stride: Stride, paused: Mask | None = None) -> NDArray[np.uint8]:
        pictures = np.empty(self._picture_shape, np.uint8) if self._pictures is None else self._pictures
        memory = np.empty(self._memory_shape, np.uint8)
        stride.take(pictures, memory, paused)
        self._ram = Ram(memory, self._layout)
        return pictures if pictures.size else memory.copy()

    def observe(self) -> NDArray[np.uint8]:
        return self._take(Stride(self.batch, None, 0, U32, False, self._stops))

    def _each(self, name: str, values: ArrayLike, dtype: type | None) -> NDArray[Any]:
        array: NDArray[Any] = np.array(values, dtype)
        if array.ndim == 0:
            return np.full(len(self.batch), array)
        if len(array) != len(self.batch) or (dtype and array.ndim > 1):
            raise ValueError(f"the task's {name} has shape {array.shape}, not one value for each environment")
        return array

    def info(self) -> dict[str, Any]:
        values = dict(self.task.info(self._ram)) if self.task.info else {}
        return values if self._scalar else {key: self._each(f"info {key!r}", values[key], None) for key in values}

    def choose_buttons(self, actions: ArrayLike) -> NDArray[np.uint8]:
        """Checks that a step can be taken, before anything changes."""
        if not self.started.all():
            raise gymnasium.error.ResetNeeded("call reset() before step()")
        numbers, count = np.asarray(actions), len(self._actions)
        if numbers.shape != self.over.shape or numbers.dtype.kind not in "iub":
            raise ValueError(f"expected one integer action for each environment, not {numbers.dtype}{numbers.shape}")
        if not 0 <= numbers.min() <= numbers.max() < count:
            raise ValueError(
                f"actions must be from 0 to {count - 1}, not {numbers[(numbers < 0) | (numbers >= count)]}"
            )
        return self._actions.take(numbers)

    def step(
        self, buttons: NDArray[np.uint8], paused: Mask | None = None
    ) -> tuple[NDArray[np.uint8], NDArray[np.float64], Mask, Mask]:
        """Paused environments take no step, and get neither reward nor end."""
        task, count = self.task, len(self.batch)
        if task.sticky:
            buttons = np.where(_splitmix(self._sticky_keys, self.steps) < self._sticky_limit, self._buttons, buttons)
        self._buttons[:] = buttons
        before = self._ram
        observations = self._take(self._stride, paused)
        after = self._ram
        self.steps += np.uint64(1)

        rewards = self._each("reward", task.reward(before, after), np.float64) if task.reward else np.zeros(count)
        ends = task.terminated(after) if task.terminated else False
        terminated = self._each("terminated", ends, np.bool_)
        truncated = self.steps >= task.max_episode_steps if task.max_episode_steps else np.zeros(count, np.bool_)
        if paused is not None:
            for values in (self._buttons, self.steps, rewards, terminated, truncated):
                values[paused] = 0
        self.over = terminated | truncated
        return observations, rewards, terminated, truncated

    def step_alone(self, action: Any) -> tuple[NDArray[np.uint8], float, bool, bool]:
        """The same for one environment in plain numbers, since arrays of one would cost more than its frames."""
        task, number, steps = self.task, operator.index(action), self.steps.item()
        if not (self.started.item() and 0 <= number < len(self._actions)):
            self.choose_buttons([number])  # raises
        if not task.sticky or _splitmix(self._sticky_keys.item(), steps) >= self._sticky_limit:
            self._buttons[0] = self._actions[number]
        before = self._ram
        observation = self._take(self._stride)
        after = self._ram
        self.steps[0] = steps + 1

        reward = float(task.reward(before, after)) if task.reward else 0.0  # type: ignore[arg-type]
        terminated = bool(task.terminated and task.terminated(after))
        truncated = bool(task.max_episode_steps and steps + 1 >= task.max_episode_steps)
        self.over[0] = terminated or truncated
        return observation, reward, terminated, truncated

    def save(self, index: int) -> Episode:
        if not self.started[index]:
            raise gymnasium.error.ResetNeeded("call reset() before saving an episode")
        return Episode(
            state=self.batch[index].save_state(),
            steps=int(self.steps[index]),
            over=bool(self.over[index]),
            _buttons=int(self._buttons[index]),
            _sticky_key=int(self._sticky_keys[index]),
            _generator=copy.deepcopy(self.generators[index]),
        )

    def load(self, episodes: dict[int, Episode]) -> None:
        trial = self.batch[0].clone()
        snapshots = {}
        for index, episode in episodes.items():  # all are tried first, so that a bad one changes nothing
            trial.load_state(episode.state)
            snapshots[range(len(self.batch))[index]] = trial.snapshot()
        for index, episode in episodes.items():
            self.batch[index].restore(snapshots[index % len(self.batch)])
            self.steps[index], self.over[index], self.started[index] = episode.steps, episode.over, True
            self._buttons[index], self._sticky_keys[index] = episode._buttons, episode._sticky_key
            self.generators[index] = copy.deepcopy(episode._generator)
