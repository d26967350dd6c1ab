"""Measures whole processes, and prints tables."""

import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Container, Iterable
from pathlib import Path
from subprocess import DEVNULL, PIPE

HERE = Path(__file__).resolve().parent
ROUNDS = 7
OUR_RUNS_PER_ROUND = 7

Command = tuple[str, ...]


def output(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def seconds(command: Command) -> float:
    """From the start of the process to its end, with the output thrown away."""
    discard = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    environment = dict(os.environb)
    start = time.perf_counter()
    _, status = os.waitpid(os.posix_spawn(command[0], command, environment, file_actions=discard), 0)
    elapsed = time.perf_counter() - start
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return elapsed


def medians(ours: str, commands: Iterable[Command], long: Container[Command] = ()) -> dict[Command, float]:
    """The commands take turns, so that a slow spell of the machine hits them all. Long ones run as seldom as peers."""
    samples: dict[Command, list[float]] = {command: [] for command in commands}
    for number in range(ROUNDS):
        print(f"round {number + 1} of {ROUNDS}", file=sys.stderr)
        for command, times in samples.items():
            runs = OUR_RUNS_PER_ROUND if command[0] == ours and command not in long else 1
            times += [seconds(command) for _ in range(runs)]
    return {command: statistics.median(times) for command, times in samples.items()}


def megabytes(command: Command) -> float:
    """The peak resident memory. A child of this script would inherit the script's own peak, so GNU time asks."""
    timed = subprocess.run(["time", "-f", "%M", *command], check=True, stdout=DEVNULL, stderr=PIPE, text=True)
    return int(timed.stderr.split()[-1]) / 1000


def table(head: list[str], rows: Iterable[list[str]]) -> None:
    for row in [head, ["---"] * len(head), *rows]:
        print(f"| {' | '.join(row)} |")
    print()


def ms(value: float) -> str:
    return f"{value * 1000:,.1f} ms"


def spread(values: list[float], show: Callable[[float], str]) -> list[str]:
    return [show(pick(values)) for pick in (min, statistics.median, max)]


def built_in_cases(ours: str) -> list[Command]:
    """The arguments for each built-in model and α."""
    models = re.findall(r"^\t(\S+)(?:   α = (.*))?$", output(ours, "list", "--details"), re.MULTILINE)
    return [(name, *alpha.split()) for name, alphas in models for alpha in alphas.split(",")]


def large_model(program: str, name: str) -> Command:
    return (program, name, "--model-file", str(HERE / "speed.py"))
