"""What is released keeps working. The surface files list it: each release adds one, and no line is taken away."""

import importlib
import inspect
import re
import runpy
import shlex
import sys
from importlib.metadata import version
from itertools import count, takewhile
from pathlib import Path

import numpy as np
import pytest
import yaml

RELEASES = [
    yaml.safe_load(path.read_text(encoding="utf-8")) for path in sorted(Path(__file__).parent.glob("surface*.yaml"))
]
PACKAGES = [package for release in RELEASES for package in release["python"].items()]
LINES = [(line, *end) for release in RELEASES for line, end in release.get("commands", {}).items()]
COMMANDS = sorted({line.split()[0] for line, *_ in LINES})
CHOICES = {
    (group, name): None for release in RELEASES for group, names in release.get("choices", {}).items() for name in names
}
SMALL = ("data=linear", "data.shots=16", "data.samples=64", "pictures=0")


def pinned(*path):
    """The words that the releases list at this place in their files."""
    parts = RELEASES
    for key in path:
        parts = [part[key] for part in parts if key in part]
    return {word for part in parts for word in (part.split() if isinstance(part, str) else part)}


def assert_has_columns(name):
    for table in pinned("columns", name):
        header = Path("results", name, table).read_text(encoding="utf-8").splitlines()[0]
        assert pinned("columns", name, table) <= set(header.split(",")), table


def assert_takes(function, released):
    """`released` is the arguments in order; `=` marks one with a default, and `/` and `*` are as in Python."""
    signature, words = inspect.signature(function), released.replace("/", "").split()
    unnamed = released.rpartition("/")[0].split()
    by_place = list(takewhile(lambda word: not word.startswith("*"), words))
    names = {word.rstrip("="): word.endswith("=") for word in words if not word.startswith("*")}
    assert list(signature.parameters)[: len(by_place)] == [word.rstrip("=") for word in by_place]
    signature.bind(*by_place, **dict.fromkeys(list(names)[len(by_place) :]))
    signature.bind(*unnamed, **dict.fromkeys(name for name in names if not names[name] and name not in unnamed))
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


@pytest.mark.parametrize(("group", "name"), list(CHOICES))
def test_every_choice_keeps_its_keys_and_its_target(command, group, name):
    keys, needs, targets = (pinned("choices", group, name, part) for part in ("keys", "needs", "target"))
    choices = [name]
    # `tune` writes a target with a colon, as here. The users' files of test_forms.py have a dot.
    for number, target in enumerate(targets):
        Path(f"own{number}.yaml").write_text(f"_target_: {target}\n")
        choices.append(f"own{number}.yaml")
    for choice in choices:
        status, output, messages = command("run", "--cfg", "job", f"{group}={choice}", *needs)
        assert status == 0, messages
        assert keys <= set(yaml.safe_load(output)[group])


def test_every_setting_is_in_the_config(command):
    config = yaml.safe_load(command("run", "--cfg", "job")[1])
    assert pinned("settings") <= {*config, *(f"repair.{key}" for key in config["repair"])}


def test_every_study_and_real_gather_is_listed(command):
    listed = {line.split()[0] for line in command("list")[1].splitlines()}
    assert {f"study={name}" for name in pinned("studies")} | {f"data={name}" for name in pinned("gathers")} <= listed


@pytest.mark.parametrize(("line", "status", "reply"), LINES, ids=[line.split()[0] for line, *_ in LINES])
def test_every_command_understands_its_flags_and_keys(command, old_store, line, status, reply):
    """Each line ends in a result, or in a refusal that comes only once all of its words have been understood."""
    Path("notes.md").write_text("<!-- table name=map format=value --><!-- end -->")
    Path("conf/method").mkdir(parents=True)
    ended, output, messages = command(*shlex.split(line))
    assert ended == status, messages
    assert reply in output + messages


def test_version_prints_the_installed_version_alone(command):
    assert command("--version") == (0, f"{version('deblend-bench')}\n", "")


@pytest.mark.parametrize("flag", ["-h", "--help"])
def test_help_has_a_line_for_every_command(command, flag):
    status, output, messages = command(flag)
    assert (status, messages) == (0, "")
    assert set(COMMANDS) <= {line.split()[0] for line in output.splitlines() if line.startswith("  ")}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_s_help_has_its_released_flags(command, name):
    status, output, messages = command(name, "--help")
    assert (status, messages) == (0, "") and output.startswith(f"usage: deblend-bench {name}")
    words = {word for line, *_ in LINES if line.split()[0] == name for word in line.split()}
    assert {word for word in words if word.startswith("-")} <= set(re.findall(r"-[-\w]+", output))


def test_fetch_copies_a_gather_that_is_at_hand(command, shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    status, _, messages = command("fetch", "data=yilmaz_01", "folder=copies")
    assert status == 0, messages
    (copy,) = Path("copies").iterdir()
    assert copy.read_bytes() == (shared_data / "yilmaz_01.su").read_bytes()


def test_shipping_reads_its_keys(command, monkeypatch):
    """It is given a method that does not exist, since a whole run would rewrite the shipped scores."""
    monkeypatch.setattr("sys.argv", ["shipping", "method=absent", "only=scores", "jobs=1", "out=results"])
    monkeypatch.delitem(sys.modules, "bench.studies.shipping", raising=False)
    with pytest.raises(SystemExit, match="method 'absent'"):
        runpy.run_module("bench.studies.shipping", run_name="__main__")


@pytest.mark.parametrize("module", ["bench.studies.frontier.coverage", "reports.false_findings"])
def test_a_simulation_gets_under_way(module, monkeypatch):
    """A whole one takes minutes, so it is stopped at its hundredth draw, after a few searches or studies."""
    draws = count(1)

    class Enough(Exception):
        pass

    class Rationed(np.random.Generator):
        def normal(self, *arguments, **keys):
            if next(draws) == 100:
                raise Enough
            return super().normal(*arguments, **keys)

    monkeypatch.setattr(np.random, "default_rng", lambda seed: Rationed(np.random.PCG64(seed)))
    monkeypatch.setattr("sys.argv", [module])
    monkeypatch.delitem(sys.modules, module, raising=False)
    with pytest.raises(Enough):
        runpy.run_module(module, run_name="__main__")


def test_a_repaired_trial_has_every_column(command, old_store):
    method = ["method=wiener", "method.iterations=4", "holdout=true"]
    faults = [f"scenario.{key}" for key in ("missing=0.2", "spikes=2", "timing_error=0.001", "slips=1", "swell_db=10")]
    repairs = [f"method.{key}=true" for key in ("retime", "despike", "deswell")]
    status, _, messages = command("run", *SMALL, *method, *faults, *repairs)
    assert status == 0, messages
    assert_has_columns("run")


@pytest.mark.parametrize(("store", "name"), [("old_store", "map"), ("scored_store", "frontier")])
def test_a_phase_map_and_a_search_have_every_column(command, request, store, name):
    request.getfixturevalue(store)
    status, _, messages = command("report", f"name={name}")
    assert status == 0, messages
    assert_has_columns(name)


def test_a_shard_of_a_new_score_has_every_column(command, scored_store, shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    status, _, messages = command("score", "pseudo", "quick=true", "shard=1/2", "force=true")
    assert status == 0, messages
    assert_has_columns("score")
