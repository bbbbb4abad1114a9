"""The manual's code runs, its commands print what it says, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from checkout import ROOT

import fact
import spacelib
import viz

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{index}")
        for page in PAGES
        for index, block in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
        )
    ]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("code", blocks("python"))
def test_python(code, capsys, request):
    if "import viz" in code:  # VTK must not meet the display of the window's tests
        environment = request.getfixturevalue("opengl")
        subprocess.run([sys.executable, "-c", code], env=environment, check=True)
        assert list(Path().glob("*.png"))
        return
    exec(code, {})
    assert "assert" in code or "Matches the wanted motions" in capsys.readouterr().out


@pytest.mark.parametrize("text", blocks("toml"))
def test_toml(text):
    Path("design.toml").write_text(text)
    assert fact.export(fact.load("design.toml"), "part.stl").volume_mm3 > 0


@pytest.mark.parametrize("text", blocks("csv"))
def test_csv(text):
    Path("legs.csv").write_text(text, encoding="utf-8")
    elements = fact.load("legs.csv").elements
    if "through" not in text:
        assert elements == fact.example("probe").elements
        return
    taper, arc = elements
    assert taper.thickness == ((0, 0.8), (1, 0.4))
    assert arc.through == ((25, 0, 0), (25, 50, 0))


@pytest.mark.parametrize("block", blocks("console"))
def test_commands(block, cli, command, request):
    for line, expected in re.findall(r"^\$ fact (.*)\n((?:[^$].*\n|\n)*)", block, re.MULTILINE):
        line, _, target = line.partition(" > ")
        if line.startswith(("view", "report")):
            subprocess.run(
                [*command, *line.split()], env=request.getfixturevalue("opengl"), check=True
            )
            continue
        status, out, _ = cli(*shlex.split(line))
        assert status == expected.startswith("Outside")
        assert re.match("(?s:.*)".join(map(re.escape, expected.split("...\n"))), out)
        if target:
            Path(target).write_text(out)


@pytest.mark.parametrize("block", blocks("sh"))
def test_make(block, opengl, tmp_path):
    """In the present environment, which make is told is ready. The tests do not run themselves."""
    if not shutil.which("make"):
        pytest.skip("needs the program make")
    ready = [f"--assume-old={sys.prefix}/installed{extra}" for extra in ("", "-dev")]
    options = ["-C", ROOT, f"VENV={sys.prefix}", f"OUT={tmp_path}", *ready]
    for line in block.splitlines():
        words = shlex.split(line, comments=True) + ["--dry-run"] * ("make test" in line)
        out = subprocess.check_output([*words, *options], env=opengl, text=True)
        assert "-m pytest" in out if "test" in words else (tmp_path / "probe.png").exists()


def test_no_block_is_of_a_kind_that_is_not_run():
    for page in PAGES:
        fences = re.findall(r"^```(.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
        assert set(fences[::2]) <= {"python", "toml", "csv", "console", "sh"}, page.name


def test_links():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            other = page.parent / target if target else page
            assert other.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", other.read_text("utf-8"), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
                assert anchor in anchors, f"{page.name}: {target}#{anchor}"


def test_every_public_name_is_in_the_manual():
    assert all(callable(getattr(fact, name)) for name in fact.__all__)
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [
        name for name in fact.__all__ + spacelib.__all__ + viz.__all__ if f"`{name}" not in page
    ] == []


@pytest.mark.parametrize("name", ["types", "library"])
def test_the_generated_pages_are_up_to_date(name):
    page = runpy.run_path(str(ROOT / "docs" / "make_pages.py"))["PAGES"][name]()
    assert (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8") == page
