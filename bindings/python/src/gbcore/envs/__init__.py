"""Gymnasium environments. A ``Task`` says what the game is to an agent; ``Env`` runs one copy, ``VectorEnv`` many."""

from ._env import Env, VectorEnv
from ._episodes import Episode
from ._task import ALL_ACTIONS, SIMPLE_ACTIONS, Ram, Task

__all__ = ["ALL_ACTIONS", "SIMPLE_ACTIONS", "Env", "Episode", "Ram", "Task", "VectorEnv"]

# Pickles name a class by its module, and only the public one is for good.
for _class in (Env, Episode, Ram, Task, VectorEnv):
    _class.__module__ = __name__
