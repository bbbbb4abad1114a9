"""The public functions and classes, and what their docstrings and signatures must have."""

import doctest
import inspect
import re
from importlib import import_module

from promises import BUILT_BY_USERS, MODULES, is_internal

LONGEST_ANNOTATION = 60


def public_objects():
    """Every public function and class, by the name under which a user imports it."""
    found = {}
    for module in map(import_module, MODULES):
        for key in module.__all__:
            thing = getattr(module, key)
            if inspect.isclass(thing) or inspect.isfunction(inspect.unwrap(thing)):
                found[f"{module.__name__}.{key}"] = thing
    return found


def public_members(kind):
    """The methods and properties that a class has from this project, by name."""
    found = {}
    for base in reversed(kind.__mro__):
        if base.__module__.split(".")[0] not in MODULES:
            continue
        for key, member in vars(base).items():
            is_code = inspect.isroutine(member) or isinstance(member, property)
            if is_code and not key.startswith("_") and not is_internal(kind, key):
                found[key] = getattr(kind, key)
    return found


def is_called_by_users(thing):
    """Results are classes too, but users do not call their constructors."""
    return not inspect.isclass(thing) or thing.__name__ in BUILT_BY_USERS.split()


def arguments_of(function):
    parameters = inspect.signature(function).parameters.values()
    return [each for each in parameters if each.name != "self" and not each.name.startswith("_")]


def section(text, heading):
    """The lines under a numpy-style heading, or "" if there is no such heading."""
    found = re.search(rf"^{heading}\n-+\n(.*?)(?=^\w[\w ]*\n---|\Z)", text, re.M | re.S)
    return found[1] if found else ""


def faults_of_call(function):
    """What the docstring or the signature of something that is called lacks."""
    text = inspect.getdoc(function) or ""
    lines = [line for line in section(text, "Parameters").splitlines() if line[:1].strip()]
    explained = {name for line in lines for name in re.findall(r"\w+", line.split(":")[0])}
    names = {argument.name for argument in arguments_of(function)}
    faults = [f"does not explain {name}" for name in sorted(names - explained)]
    faults += [f"explains {name}, which it does not take" for name in sorted(explained - names)]
    for argument in arguments_of(function):
        printed = inspect.formatannotation(argument.annotation)
        if len(printed) > LONGEST_ANNOTATION or re.search(r"\b(numpy|fact|spacelib)\.", printed):
            faults.append(f"prints the type of {argument.name} as {printed[:80]}")
    return faults


def run_examples(name, thing):
    """Run the examples of a docstring: how many lines ran, the failures, and the names left."""
    test = doctest.DocTestParser().get_doctest(inspect.getdoc(thing) or "", {}, name, None, 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failures = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=flags)
    result = runner.run(test, out=failures.append, clear_globs=False)
    return result.attempted, "".join(failures), test.globs
