"""Learns to play the demo cartridge by Q-learning, from three numbers in its memory, and plots the progress.

Needs the ``examples`` extra: pip install '.[examples]'
"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from tqdm import tqdm

from gbcore import demo
from gbcore.envs import VectorEnv

ENVS = 64
EPISODE_STEPS = 1000
LEARNING_RATE, DISCOUNT, CRASH_PENALTY = 0.1, 0.97, 5

# The bins of the height above the gap, the velocity, and the distance to the gate.
EDGES = ([-48, -32, -22, -15, -10, -6, -2, 2, 6, 10, 15, 22, 32, 48], [-20, -12, -4, 4, 12, 20], [12, 28, 40, 56, 76])
SHAPE = tuple(len(edges) + 1 for edges in EDGES)


def make_envs() -> VectorEnv:
    task = demo.task(observation="memory", max_episode_steps=EPISODE_STEPS)
    return VectorEnv(task, ENVS, autoreset_mode="SameStep")


def situations(observations: NDArray[np.uint8]) -> NDArray[np.intp]:
    """Each environment's row in the table of values."""

    def byte(address: int) -> NDArray[np.uint8]:
        return observations[:, address - demo.PHASE]

    numbers = byte(demo.GAP_Y).astype(int) - byte(demo.Y), byte(demo.VELOCITY).view(np.int8), byte(demo.GATE_DISTANCE)
    return np.asarray(np.ravel_multi_index(tuple(map(np.digitize, numbers, EDGES)), SHAPE))


def train(steps: int, seed: int) -> tuple[NDArray[np.float64], list[tuple[int, int]]]:
    """The value of each action in each situation, and each game's last step and score."""
    envs, rng = make_envs(), np.random.default_rng(seed)
    values = np.zeros((np.prod(SHAPE), 2))
    games: list[tuple[int, int]] = []
    now = situations(envs.reset(seed=seed)[0])
    with tqdm(total=steps, unit=" steps", unit_scale=True) as progress:
        for step in range(0, steps, ENVS):
            remaining = 1 - step / steps
            explores = rng.random(ENVS) < 0.3 * remaining**3
            actions = np.where(explores, rng.integers(2, size=ENVS), values[now].argmax(1))
            observations, rewards, crashed, truncated, info = envs.step(actions)
            then, now = now, situations(observations)

            targets = rewards + np.where(crashed, -CRASH_PENALTY, DISCOUNT * values[now].max(1))
            errors = np.where(truncated, 0, targets - values[then, actions])  # `now` is then of the next game
            values[then, actions] += LEARNING_RATE * remaining * errors

            if "final_info" in info:
                games += [(step, score) for score in info["final_info"]["score"][crashed | truncated]]
                progress.set_postfix_str(f"score {np.mean([score for _, score in games[-50:]]):.1f}", refresh=False)
            progress.update(min(ENVS, steps - step))
    return values, games


def evaluate(values: NDArray[np.float64] | None, seed: int) -> float:
    """The mean score of one game in each environment, by the best actions or else by random ones."""
    envs, rng = make_envs(), np.random.default_rng(seed)
    observations, _ = envs.reset(seed=seed)
    scores, playing = np.zeros(ENVS), np.ones(ENVS, bool)
    while playing.any():
        actions = rng.integers(2, size=ENVS) if values is None else values[situations(observations)].argmax(1)
        observations, rewards, crashed, truncated, _ = envs.step(actions)
        scores += rewards * playing
        playing &= ~(crashed | truncated)
    return float(scores.mean())


def plot(games: list[tuple[int, int]], path: Path) -> None:
    steps, scores = np.array(games).reshape(-1, 2).T
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.add_subplot(title="Q-learning on Floe", xlabel="steps", ylabel="score")
    axes.plot(steps, scores, ".", alpha=0.25, markersize=3, label="a game")
    means = [scores[max(game - 49, 0) : game + 1].mean() for game in range(len(scores))]
    axes.plot(steps, means, label="mean of the last 50")
    axes.legend(loc="upper left")
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=400_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--plot", type=Path, default=Path("learning.png"))
    options = parser.parse_args()
    if not options.plot.parent.is_dir():
        parser.error(f"there is no folder {options.plot.parent} for the plot")

    values, games = train(options.steps, options.seed)
    plot(games, options.plot)
    unseen = options.seed + ENVS
    print(f"Mean score on {ENVS} new courses: {evaluate(values, unseen):.1f}; at random: {evaluate(None, unseen):.1f}")
    print(f"The learning curve is in {options.plot}")


if __name__ == "__main__":
    main()
