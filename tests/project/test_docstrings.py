"""`help` explains every public function and class, and its examples run."""

import inspect

import pytest
from docstrings import (
    faults_of_call,
    is_called_by_users,
    public_members,
    public_objects,
    run_examples,
    section,
)

PUBLIC = public_objects()
CLASSES = [name for name, thing in PUBLIC.items() if inspect.isclass(thing)]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", PUBLIC)
def test_it_is_explained(name):
    thing = PUBLIC[name]
    text = inspect.getdoc(thing) or ""
    assert ">>>" in section(text, "Examples")
    if is_called_by_users(thing):
        assert faults_of_call(thing) == []
    else:
        assert section(text, "Attributes")
    if not inspect.isclass(thing) and inspect.signature(thing).return_annotation != "None":
        assert section(text, "Returns")


@pytest.mark.parametrize("name", PUBLIC)
def test_its_example_runs(name):
    count, failures, _ = run_examples(name, PUBLIC[name])
    assert count > 0
    assert not failures, failures


@pytest.mark.parametrize("name", CLASSES)
def test_its_members_are_explained(name):
    faults = {}
    for key, member in public_members(PUBLIC[name]).items():
        found = [] if inspect.getdoc(member) else ["has no docstring"]
        if callable(member):
            found += faults_of_call(member)
        if failures := run_examples(f"{name}.{key}", member)[1]:
            found.append(failures)
        if found:
            faults[key] = found
    assert faults == {}
