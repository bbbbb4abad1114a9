"""No command replaces what it reads, and none depends on its standard output."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import trimesh

import fact
from fact.cli.long_runs import worker_count
from fact.examples import example_path

LEGS = (
    "x1,y1,z1,x2,y2,z2\n36,0,2,15,0,30\n-18,31.177,2,-7.5,12.99,30\n-18,-31.177,2,-7.5,-12.99,30\n"
)
SHAPED = example_path("parallelogram").read_text() + '[[body]]\nname = "stage"\nmesh = "top.stl"\n'
YIELDS = ["travel", "example:parallelogram", "--to", "9", "--steps", "1", "--json"]

posix = pytest.mark.skipif(sys.platform != "linux", reason="needs the streams of Linux")


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("legs.csv").write_text(LEGS)
    Path("a.toml").write_text(SHAPED)
    trimesh.creation.box(bounds=[(-30, -10, 40), (30, 10, 48)]).export("top.stl")
    Path("folder").mkdir()


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def assert_refused(cli, *arguments):
    before = contents()
    status, out, err = cli(*arguments)
    assert (status, out, contents()) == (2, "", before)
    assert "another name" in err


@pytest.mark.parametrize("spelling", ["legs.csv", "folder/../legs.csv", "missing/../legs.csv"])
def test_a_table_is_not_replaced_under_any_spelling(cli, spelling):
    assert_refused(cli, "travel", "legs.csv", "--to", 1, "--csv", spelling)
    assert_refused(cli, "travel", Path("legs.csv").resolve(), "--to", 1, "--csv", spelling)


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize("target", ["a.toml", "top.stl"])
@pytest.mark.parametrize(
    "line",
    [
        "travel --csv out.csv",
        "travel --plot out.png",
        "export -o out.3mf",
        "export -o out.inp",
        "report -o out.html",
        "view --screenshot out.png",
        "view --gif out.gif",
        "size -o out.json",
        "synth -o out.json",
    ],
)
def test_no_output_replaces_an_input_through_a_link(cli, line, target, link):
    name, *options = line.split()
    link(target, options[-1])
    assert_refused(cli, name, "a.toml", *options)


def test_nor_does_an_output_whose_name_is_derived(cli):
    Path("part-left.stl").symlink_to("a.toml")
    assert_refused(cli, "export", "a.toml", "-o", "part.stl", "--separate")
    Path("b-2.toml").write_text("[[want]]\ntranslation = 'x'")
    assert_refused(cli, "synth", "b-2.toml", "-o", "b.toml", "--count", 2)


def test_two_outputs_are_not_one_file(cli):
    Path("plot.png").symlink_to("table.csv")
    assert_refused(cli, "travel", "a.toml", "--csv", "table.csv", "--plot", "plot.png")


def test_a_design_is_saved_over_itself_on_purpose(cli):
    Path("b.toml").write_text("# mine\n[[want]]\nrotation = 'z'\n")
    assert cli("synth", "b.toml", "-o", "folder/../b.toml")[0] == 0
    assert len(fact.load("b.toml").elements) == 5
    assert Path("b.toml").read_text().startswith("# mine")


def test_saving_spares_the_meshes_in_python_too():
    Path("b.toml").symlink_to("top.stl")
    with pytest.raises(fact.DesignError, match='the mesh of body "stage"'):
        fact.save(fact.load("a.toml"), "b.toml")


def test_a_file_that_cannot_be_written_does_not_cost_the_result(cli):
    status, out, err = cli("travel", "a.toml", "--steps", 1, "--csv", "missing/t.csv")
    assert (status, out.startswith("Translation along x")) == (2, True)
    assert "t.csv: No such file" in err


def shell(command, arguments, redirection):
    line = ["sh", "-c", f'exec "$@" {redirection}', "sh", *command, *arguments]
    return subprocess.run(line, capture_output=True, text=True)


@posix
def test_files_and_status_outlast_the_reader(command):
    reader, writer = os.pipe()
    os.close(reader)
    unbuffered = os.environ | {"PYTHONUNBUFFERED": "1"}
    line = [*command, *YIELDS, "--csv", "t.csv"]
    done = subprocess.run(line, stdout=writer, stderr=writer, env=unbuffered)
    os.close(writer)
    assert (done.returncode, len(Path("t.csv").read_text().splitlines())) == (1, 3)


@posix
@pytest.mark.parametrize(
    ("arguments", "redirection", "status", "cause"),
    [
        (["check", "a.toml"], ">&-", 0, "it is closed"),
        (["check", "a.toml", "--strict"], ">&-", 1, "it is closed"),
        (["check", "a.toml"], ">/dev/full", 2, "No space left on device"),
        (["check", "a.toml", "--strict"], ">/dev/full", 1, "No space left on device"),
        (["--help"], ">/dev/full", 2, "No space left on device"),
    ],
)
def test_a_failed_standard_output_gets_a_message(command, arguments, redirection, status, cause):
    done = shell(command, arguments, redirection)
    assert done.returncode == status
    assert done.stderr == f"fact: standard output cannot be written: {cause}.\n"


@posix
def test_messages_stay_out_of_the_result_when_standard_error_is_closed(command):
    done = shell(command, ["check", "nowhere.toml", "--json"], "2>&-")
    assert (done.returncode, done.stdout) == (2, "")


@posix
@pytest.mark.parametrize("name", ["part.step", "part.3mf"])
def test_a_disk_that_fills_up_gets_a_message(cli, name):
    import resource

    fact.export(fact.example("parallelogram"), name)
    before, limits = contents(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        status, out, err = cli("export", "example:parallelogram", "-o", name)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (status, out, contents()) == (2, "", before)
    assert "File too large" in err


def test_a_failed_step_writer_gets_a_message(cli, monkeypatch):
    def fail(*_):
        raise RuntimeError("Failed to write STEP file")

    monkeypatch.setattr("build123d.export_step", fail)
    status, _, err = cli("export", "example:parallelogram", "-o", "part.step")
    assert (status, Path("part.step").exists()) == (2, False)
    assert "failed to write the STEP file" in err


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    assert worker_count(256) == 256
    monkeypatch.setattr(sys, "platform", "win32")
    assert [worker_count(jobs) for jobs in (2, 61, 62, 256)] == [2, 61, 61, 61]
