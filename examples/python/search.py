"""Plays the demo cartridge by a beam search over snapshots, knowing nothing of its rules, and saves the run as a movie.

Needs the ``examples`` extra: pip install '.[examples]'
"""

import argparse
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tqdm import trange

from gbcore import GameBoy, Snapshot, demo

MOVES = ("-", "a")
FRAMES_PER_MOVE = 8


class Node(NamedTuple):
    score: int
    snapshot: Snapshot
    moves: tuple[str, ...]


def reach_game(gb: GameBoy) -> None:
    gb.run_frames(30)
    gb.tap("start")


def score(gb: GameBoy) -> int:
    return int.from_bytes(gb.memory[demo.SCORE : demo.SCORE + 2].tobytes(), "little")


def search(depth: int, width: int) -> Node:
    gb, rng = GameBoy(demo.ROM), np.random.default_rng(0)
    reach_game(gb)
    beam = [Node(0, gb.snapshot(), ())]
    for _ in trange(depth, unit=" moves"):
        # Only the best run to each place is kept, so that the beam stays spread out.
        places: dict[tuple[int, int], Node] = {}
        for node in beam:
            for move in MOVES:
                gb.restore(node.snapshot)
                gb.buttons = move
                gb.run_frames(FRAMES_PER_MOVE, draw=False)
                place = gb.memory[demo.Y] // 4, gb.memory[demo.VELOCITY]
                if not gb.memory[demo.GAME_OVER] and (place not in places or score(gb) > places[place].score):
                    places[place] = Node(score(gb), gb.snapshot(), (*node.moves, move))
        if not places:
            break
        beam = sorted(places.values(), key=lambda node: (-node.score, rng.random()))[:width]
    return beam[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moves", type=int, default=450, help=f"of {FRAMES_PER_MOVE} frames each")
    parser.add_argument("--width", type=int, default=96, help="how many runs are kept")
    parser.add_argument("--movie", type=Path, default=Path("search.input"))
    options = parser.parse_args()
    if options.width < 1 or not options.movie.parent.is_dir():
        parser.error("the width must be 1 or more, and the movie's folder must exist")

    best = search(options.moves, options.width)
    gb = GameBoy(demo.ROM)
    with gb.record() as recording:
        reach_game(gb)
        for move in best.moves:
            gb.buttons = move
            gb.run_frames(FRAMES_PER_MOVE)
    movie = recording.movie
    movie.save(options.movie)
    print(f"Score {score(movie.play(demo.ROM))} in {movie.frames} frames. To see its end:")
    print(f"gbcore run examples/demo/demo.gbc --input {options.movie} --frames {movie.frames} --screenshot end.png")


if __name__ == "__main__":
    main()
