"""What is released keeps working. surface.yaml lists it: a release may add lines there, and never takes one away."""

import importlib
import inspect
import shlex
from itertools import takewhile
from pathlib import Path

import pytest
import yaml

SURFACE, SECOND_RELEASE = (
    yaml.safe_load(Path(__file__).with_name(name).read_text(encoding="utf-8"))
    for name in ("surface.yaml", "surface_ff330ae.yaml")
)
PACKAGES = [package for release in (SURFACE, SECOND_RELEASE) for package in release["python"].items()]
CHOICES = [(group, name) for group, choices in SURFACE["choices"].items() for name in choices]


def assert_takes(function, released):
    """`released` is the arguments in order; `=` marks one with a default, and `*` those that follow as by name only."""
    signature, words = inspect.signature(function), released.split()
    by_place = list(takewhile(lambda word: not word.startswith("*"), words))
    names = {word.rstrip("="): word.endswith("=") for word in words if not word.startswith("*")}
    assert list(signature.parameters)[: len(by_place)] == [word.rstrip("=") for word in by_place]
    signature.bind(*by_place, **dict.fromkeys(list(names)[len(by_place) :]))
    signature.bind(**dict.fromkeys(name for name, optional in names.items() if not optional))
    kinds = {parameter.kind for parameter in signature.parameters.values()}
    assert inspect.Parameter.VAR_POSITIONAL in kinds or "*args" not in words
    assert inspect.Parameter.VAR_KEYWORD in kinds or "**keys" not in words


@pytest.mark.parametrize(("package", "names"), PACKAGES, ids=[package for package, _ in PACKAGES])
def test_every_name_keeps_its_arguments_and_attributes(package, names):
    module = importlib.import_module(package)
    for name, released in names.items():
        assert name in getattr(module, "__all__", vars(module))
        found = getattr(module, name)
        if "takes" in released:
            assert_takes(found, released["takes"])
        for attribute in released.get("has", "").split():
            assert hasattr(found, attribute) or attribute in inspect.signature(found).parameters, (name, attribute)
        for method, arguments in released.get("methods", {}).items():
            assert_takes(getattr(found, method), arguments)


def test_the_operator_keeps_the_attributes_that_it_works_out():
    from scenarios import Blending

    blending = Blending([0.0, 0.008], 0.004, 4)
    assert (blending.fired.tolist(), blending.start.tolist(), blending.length) == ([True, True], [0, 2], 6)


@pytest.mark.parametrize(("group", "name"), CHOICES)
def test_every_choice_keeps_its_keys_and_its_target(command, group, name):
    released = SURFACE["choices"][group][name]
    needed = [f"{group}.path=absent.npy"] * ("path" in released["keys"].split())
    choices = [name]
    # `tune` writes a target with a colon, and conf/ with a dot.
    for number, target in enumerate((released["target"], released["target"].replace(":", "."))):
        Path(f"own{number}.yaml").write_text(f"_target_: {target}\n")
        choices.append(f"own{number}.yaml")
    for choice in choices:
        status, output, messages = command("run", "--cfg", "job", f"{group}={choice}", *needed)
        assert status == 0, messages
        config = yaml.safe_load(output)
        assert set(released["keys"].split()) <= set(config[group])
        assert set(SURFACE["settings"].split()) <= set(config)


def test_every_study_is_listed(command):
    listed = {line.split()[0] for line in command("list")[1].splitlines()}
    assert {f"study={name}" for name in SURFACE["studies"].split()} <= listed


@pytest.mark.parametrize(("line", "reply"), SURFACE["commands"].items(), ids=lambda text: text.split()[0])
def test_every_command_understands_its_flags_and_keys(command, old_store, line, reply):
    """Each line ends in a result, or in a refusal that comes only once all of its words have been understood."""
    Path("notes.md").write_text("<!-- table name=map format=value --><!-- end -->")
    _, output, messages = command(*shlex.split(line))
    assert reply in output + messages


def test_a_repaired_trial_has_every_column_of_the_second_release(command, old_store):
    small = "data=linear data.shots=16 data.samples=64 pictures=0 method=wiener method.iterations=4 holdout=true"
    faults = [f"scenario.{key}" for key in ("missing=0.2", "spikes=2", "timing_error=0.001", "slips=1", "swell_db=10")]
    repairs = [f"method.{key}=true" for key in ("retime", "despike", "deswell")]
    status, _, messages = command("run", *small.split(), *faults, *repairs)
    assert status == 0, messages
    for name, columns in SECOND_RELEASE["columns"].items():
        assert set(columns.split()) <= set(Path("results/run", name).read_text().splitlines()[0].split(","))
