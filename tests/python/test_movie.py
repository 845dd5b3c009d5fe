import dataclasses
import json
import os
import subprocess

import numpy as np
import pytest

import gbcore
from gbcore import Button, GameBoy, Movie, demo


@pytest.fixture(scope="module")
def recorded():
    gb, rng = GameBoy(demo.ROM, "mgb", seed=7), np.random.default_rng(3)
    with gb.record() as recording:
        for _ in range(60):
            gb.press("b")  # which no frame may see
            gb.buttons = rng.integers(256)
            gb.run_frames(rng.integers(9))
    return recording.movie, gb


def test_a_movie_replays_to_the_same_state(recorded, tmp_path):
    movie, gb = recorded
    movie.save(tmp_path / "run.input")
    assert Movie.load(tmp_path / "run.input") == movie
    assert (movie.model, movie.seed, movie.rom_crc32, movie.frames) == ("mgb", 7, gb.rom.info.crc32, gb.frame_count)
    replay = movie.play(demo.ROM)
    assert replay.state_hash() == movie.end_hash
    assert np.array_equal(replay.screen, gb.screen)


@pytest.mark.skipif("GBCORE_COMMAND" not in os.environ, reason="GBCORE_COMMAND does not name the gbcore command")
def test_the_command_replays_it_too(recorded, tmp_path):
    movie, _ = recorded
    movie.save(tmp_path / "run.input")
    (tmp_path / "demo.gbc").write_bytes(demo.ROM)
    options = f"run demo.gbc --input run.input --model {movie.model} --seed {movie.seed} --frames {movie.frames} --json"
    report = subprocess.check_output([os.environ["GBCORE_COMMAND"], *options.split()], cwd=tmp_path)
    assert int(json.loads(report)["state_hash"], 16) == movie.end_hash


def test_a_movie_may_begin_at_a_state(gb):
    start = gb.clone()
    with gb.record() as recording:
        gb.tap("a", 12)
        gb.run_frames(5)
        for jump in (gb.reset, gb.run_instruction, lambda: gb.restore(start.snapshot()), gb.record):
            with pytest.raises(gbcore.BusyError):
                jump()
    assert recording.movie.inputs == ((0, Button.A), (12, Button.NONE))
    with pytest.raises(gbcore.MovieError, match="began"):
        recording.movie.play(demo.ROM)
    start.hooks.on_line(3)
    assert recording.movie.play(start).state_hash() == gb.state_hash()


def test_a_replay_that_strays_says_so(recorded, make_rom):
    movie, _ = recorded
    with pytest.raises(gbcore.MovieError, match="CRC-32"):
        movie.play(make_rom())
    edited = dataclasses.replace(movie, inputs=movie.inputs[:5])
    with pytest.raises(gbcore.MovieError, match="ended"):
        edited.play(demo.ROM)
    assert edited.play(demo.ROM, verify=False).frame_count == movie.frames
    assert dataclasses.replace(edited, version="0.0.1").play(demo.ROM).frame_count == movie.frames


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_scripts_are_read_as_people_save_them(encoding, newline):
    script = ["# model: café", "", " 3\tA + Up  # hop", "9 start", "9 -", ""]
    movie = Movie.load(newline.join(script).encode(encoding))
    assert movie == Movie(inputs=((3, Button.A | Button.UP), (9, Button.NONE)), frames=10)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("1 a\nx a", "line 2: 'x' is not a frame"),
        ("5 a\n4 b", "line 2: frame 4 follows frame 5"),
        ("5", "line 1: no buttons"),
        ("5 jump", "line 1: 'jump' is not a button"),
        ("99999999999 a", "not a frame"),
        ("# gbcore movie\n# seed: many", "line 2: 'many' is not a value for seed"),
        ("abc\0", "not a text file"),
    ],
)
def test_faults_in_a_script_are_named(script, words):
    with pytest.raises(gbcore.FormatError, match=words):
        Movie.load(script.encode())
