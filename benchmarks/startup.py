"""`fact check` on each example, as a ratio to `python -c "import numpy"` in the same run."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

import fact

TARGET = 3.0
RUNS = 15


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def medians(ours: list[str], baseline: list[str], runs: int) -> tuple[float, float]:
    """In turns, so that a busy moment slows both alike."""
    first, second = zip(*((seconds(ours), seconds(baseline)) for _ in range(runs)), strict=True)
    return statistics.median(first), statistics.median(second)


def main() -> None:
    program = str(Path(sys.executable).with_name("fact"))
    for name in fact.example_names():
        commands = [program, "check", f"example:{name}"], [sys.executable, "-c", "import numpy"]
        ours, baseline = medians(*commands, RUNS)
        print(
            f"fact check {name:<21} {ours / baseline:.2f} x import numpy "
            f"({1000 * ours:.0f} ms / {1000 * baseline:.0f} ms; target {TARGET:g})"
        )


if __name__ == "__main__":
    main()
