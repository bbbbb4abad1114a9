"""The package as a user gets it: installed, and run far from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from checkout import ROOT

SOURCES = ["spacelib", "fact", "viz", "pyproject.toml", "README.md", "LICENSE"]


def run(*command, **options):
    done = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_opens_its_examples(route, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    source.mkdir()
    for name in SOURCES:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    pip, offline = (
        [sys.executable, "-m", "pip"],
        ["--no-deps", "--no-build-isolation", "--no-index"],
    )
    if route == "wheel":
        run(*pip, "wheel", *offline, "-w", tmp_path, source)
        (requirement,) = tmp_path.glob("fact_flexure-*.whl")
    else:
        if not shutil.which("git"):
            pytest.skip("needs the program git")
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        run(*git, "init")
        run(*git, "add", ".")
        run(*git, "-c", "commit.gpgsign=false", "commit", "-m", "Copy")
        requirement = f"git+{source.as_uri()}"
    run(*pip, "install", *offline, "--target", site, requirement)
    shutil.rmtree(source, ignore_errors=True)

    there = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = run(
        sys.executable, "-c", "import fact, viz.commands.view; print(fact.__file__)", **there
    )
    assert Path(where.strip()).is_relative_to(site)
    assert len(list((site / "viz" / "thumbnails").glob("*.png"))) == 50
    assert all((site / name / "py.typed").exists() for name in ("fact", "spacelib", "viz"))
    assert "Wrote tripod.toml" in run(site / "bin" / "fact", "new", "tripod", **there)
    assert len(run(site / "bin" / "fact", "examples", **there).splitlines()) >= 6
    assert run(site / "bin" / "fact", "check", "example:probe", **there).startswith("3 DOF Type 3")
