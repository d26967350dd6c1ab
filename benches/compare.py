#!/usr/bin/env python3
"""Times whole processes of this program and of its peers, side by side, and prints the tables of docs/performance.md.

Needs cargo, GNU time, and access to PyPI. The peers go into a scratch environment that is removed afterwards.
"""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

HERE = Path(__file__).resolve().parent
OURS = str(HERE.parent / "target" / "release" / "minimal-lagrangians")
PEERS = ["minimal-lagrangians==1.1.2", "basisgen==1.0.4"]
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


def medians(commands: Iterable[Command]) -> dict[Command, float]:
    """The commands take turns, so that a slow spell of the machine hits them all."""
    samples: dict[Command, list[float]] = {command: [] for command in commands}
    for number in range(ROUNDS):
        print(f"round {number + 1} of {ROUNDS}", file=sys.stderr)
        for command, times in samples.items():
            times += [seconds(command) for _ in range(OUR_RUNS_PER_ROUND if command[0] == OURS else 1)]
    return {command: statistics.median(times) for command, times in samples.items()}


def megabytes(command: Command) -> float:
    """The peak resident memory. A child of this script would inherit the script's own peak, so GNU time asks."""
    timed = subprocess.run(["time", "-f", "%M", *command], check=True, capture_output=True, text=True)
    return int(timed.stderr.split()[-1]) / 1000


def table(head: list[str], rows: Iterable[list[str]]) -> None:
    for row in [head, ["---"] * len(head), *rows]:
        print(f"| {' | '.join(row)} |")
    print()


def ms(value: float) -> str:
    return f"{value * 1000:,.1f} ms"


def built_in_cases(python: str) -> list[Command]:
    theirs = output(python, "list").split(":")[1].split()
    models = re.findall(r"^\t(\S+)(?:   α = (.*))?$", output(OURS, "list", "--details"), re.MULTILINE)
    return [(name, *alpha.split()) for name, alphas in models if name in theirs for alpha in alphas.split(",")]


def built_in(python: str) -> None:
    cases = built_in_cases(python)
    # --version takes its turn beside each case, whose arguments it ignores.
    versions = {case: (OURS, "--version", *case) for case in cases}
    times = medians(command for case in cases for command in [(python, *case), versions[case], (OURS, *case)])
    ours, theirs = ([times[(program, *case)] for case in cases] for program in (OURS, python))
    bare = [times[versions[case]] for case in cases]
    rows = [
        ("ours", ours, ms),
        ("`--version`", bare, ms),
        ("Python program", theirs, ms),
        ("ours ÷ `--version`", [a / b for a, b in zip(ours, bare, strict=True)], "{:.2f}".format),
        ("Python ÷ ours", [a / b for a, b in zip(theirs, ours, strict=True)], "{:.0f}".format),
    ]
    table(
        [f"{len(cases)} built-in cases", "least", "median", "most"],
        ([name, *(show(pick(values)) for pick in (min, statistics.median, max))] for name, values, show in rows),
    )


def large(scratch: Path, python: str) -> None:
    def run(program: str, name: str) -> Command:
        return (program, name, "--model-file", str(HERE / "speed.py"))

    sizes = {"doublets": (3, 6, 10, 18, 32), "mixed": (8, 20, 36), "sparse": (20, 200)}
    names = [f"{family}-{size}" for family in sizes for size in sizes[family]]
    basisgen = (str(scratch / "bin" / "python"), str(HERE / "count_doublets.py"), "6")
    peers = {
        "doublets-6": ("BasisGen", basisgen),
        "doublets-10": ("Python program", run(python, "doublets-10")),
        "mixed-20": ("Python program", run(python, "mixed-20")),
    }
    times = medians([*(run(OURS, name) for name in names), *(command for _, command in peers.values())])
    memory = {command: megabytes(command) for command in times}

    def alone(name: str) -> list[str]:
        command = run(OURS, name)
        terms = output(*command).count(" - ")
        per_term = [f"{times[command] / terms * 1e6:.2f} µs", f"{memory[command] / terms * 1e6:,.0f} B"]
        return [f"`{name}`", f"{terms:,}", ms(times[command]), f"{memory[command]:.1f} MB", *per_term]

    def against(name: str, peer: str, theirs: Command) -> list[str]:
        ratios = [f"{figure[theirs] / figure[run(OURS, name)]:,.0f}" for figure in (times, memory)]
        return [f"`{name}`", peer, f"{times[theirs]:.2f} s", f"{memory[theirs]:.0f} MB", *ratios]

    table(["model", "terms", "time", "memory", "time per term", "memory per term"], map(alone, names))
    head = ["model", "peer", "its time", "its memory", "time ÷ ours", "memory ÷ ours"]
    table(head, (against(name, *peer) for name, peer in peers.items()))


def extended() -> None:
    file = HERE / "extended.py"
    names = re.findall(r'BSMModel\("(.*?)"', file.read_text(encoding="utf-8"))
    times = medians((OURS, name, "--model-file", str(file)) for name in names)
    slowest = max(times, key=times.__getitem__)
    row = [str(len(names)), ms(statistics.median(times.values())), f"{ms(times[slowest])} (`{slowest[1]}`)"]
    table(["models beyond the paper", "median", "slowest"], [row])


def main() -> None:
    if shutil.which("time") is None:
        sys.exit("GNU time is needed to measure memory; on Debian, install the package `time`")
    build = ["cargo", "build", "--release", "--locked", "--target-dir", "target"]
    subprocess.run(build, check=True, cwd=HERE.parent)
    with tempfile.TemporaryDirectory() as directory:
        scratch = Path(directory)
        subprocess.run([sys.executable, "-m", "venv", scratch], check=True)
        subprocess.run([scratch / "bin" / "pip", "install", "--quiet", *PEERS], check=True)
        python = str(scratch / "bin" / "minimal-lagrangians")
        built_in(python)
        large(scratch, python)
        extended()


if __name__ == "__main__":
    main()
