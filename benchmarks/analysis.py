"""`analyze` beside CalculiX on the deck that `export` writes for the same design, on one core."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import fact
from fact.elastic.spring import spring_of

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
import accuracy
import calculix
import mechanisms

TARGET = 50


def ours(design: fact.Design) -> float:
    """With nothing kept from an earlier run."""
    spring_of.cache_clear()
    start = time.perf_counter()
    fact.analyze(design).to_dict()
    return time.perf_counter() - start


def as_a_command(design: fact.Design) -> float:
    """`fact analyze` in a new process, which has to load its libraries as CalculiX does."""
    with tempfile.TemporaryDirectory() as folder:
        fact.save(design, file := Path(folder, "design.toml"))
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "fact", "analyze", file], capture_output=True)
        return time.perf_counter() - start


def theirs(design: fact.Design) -> float:
    with tempfile.TemporaryDirectory() as folder:
        deck = fact.export(design, Path(folder, "model.inp")).path.read_text()
    start = time.perf_counter()
    calculix.run(deck)
    return time.perf_counter() - start


def main() -> None:
    reference = (accuracy.analysed(case).design for case in accuracy.recorded("modes", "cases"))
    designs = {f"reference {design.name}": design for design in reference}
    designs |= {
        name: fact.example(name) for name in ("parallelogram", "probe", "screw", "xy-stage")
    }
    designs |= {name: mechanisms.DRAWN[name]() for name in ("four-bar", "piston")}
    for name, design in designs.items():
        baseline, median = theirs(design), statistics.median(ours(design) for _ in range(7))
        command = statistics.median(as_a_command(design) for _ in range(3))
        print(
            f"analyze {name:<28} {baseline / median:4.0f} times as fast as CalculiX "
            f"({1000 * median:.0f} ms / {baseline:.1f} s; target {TARGET}), "
            f"and {baseline / command:.0f} times as a command",
            flush=True,
        )


if __name__ == "__main__":
    main()
