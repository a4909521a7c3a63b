"""Hydra's habits work, or are refused by name."""

import io
import shlex
from datetime import date
from pathlib import Path

import pytest
import yaml

import bench
from bench.config.grid import expand
from bench.config.overrides import parse
from scenarios import InputError

STUDY = "set: {data: linear, method: pseudo}\n"


def test_interpolation_reaches_the_clock_the_environment_and_other_keys(monkeypatch):
    monkeypatch.setenv("SURVEY", "007")
    monkeypatch.setenv("COUNT", "2")
    grid = expand(
        parse(
            [
                "out=${oc.env:SURVEY}/${now:%Y}/${oc.env:ABSENT,spare}",
                "name=${method}_r${scenario.ratio}_\\${kept}",
                "method=irr",
                "seeds=${oc.env:COUNT}",
                "data=file",
                "data.path=${out}/line.sgy",
                "method.rank=4,6",
                "method.first_rank=${.rank}",
                "method.seed=${seed}",
            ]
        )
    )
    out = f"007/{date.today().year}/spare"
    assert (grid.settings.out, grid.name) == (out, "irr_r2.0_${kept}")
    assert grid.trials[0].data.values["path"] == f"{out}/line.sgy"
    found = [(trial.method.values["first_rank"], trial.method.values["seed"]) for trial in grid.trials]
    assert found == [(4, 0), (6, 0), (4, 1), (6, 1)]


def test_null_unsets_and_a_quoted_null_is_a_word(bare_desk):
    unset = [f"{key}=null" for key in ("tracking_uri", "study", "name", "scheduler")]
    config = yaml.safe_load(bare_desk.ok("run", "--cfg", "job", "--resolve", *unset, "out=${data}").out)
    assert [config[key] for key in ("tracking_uri", "study", "scheduler", "name", "out")] == [None] * 3 + [
        "run",
        "layered",
    ]
    assert expand(parse(["name='null'"])).name == "null"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("name=${oc.env:NOT_SET_ANYWHERE}", "NOT_SET_ANYWHERE"),
        ("name=${methd}", "Did you mean method"),
        ("name=${out} out=${name}", "circle"),
        ("-m method=irr,fk name=${method}", "several values"),
        ("name=${hydra:job.name}", "no Hydra job"),
        ("name=${unclosed", "cannot resolve name"),
        ("hydra.run.dir=x", "use out="),
        ("hydra/launcher=joblib", "jobs="),
        ("+hydra.verbose=true", "hydra.verbose is Hydra's own"),
        ("~method.rank", "method.rank=null"),
        ("--config-name mine", "use study="),
        ("--cfg hydra", "use --cfg job"),
        ("--resolve", "goes with --cfg job"),
        ("--config-dir nowhere", "must be a folder"),
    ],
)
def test_what_cannot_work_is_refused_by_name(bare_desk, words, cause):
    reply = bare_desk("run", *words.split())
    assert reply.status == 2 and cause in reply.err


def test_a_config_dir_adds_choices_and_each_trial_s_command_finds_them(desk):
    for group in ("data", "method", "study"):
        Path("mine", group).mkdir(parents=True)
    desk.write("mine/data/tiny.yaml", "defaults: [linear]\nshots: 16\nsamples: ${.shots}\n")
    desk.write(
        "mine/method/half.py", 'def deblend(recording):\n    """Half."""\n    return recording.pseudo_deblended() / 2\n'
    )
    desk.write("mine/method/half.yaml", "_target_: half.py\n")
    desk.write("mine/method/fk.yaml", "_target_: half.py\n")
    desk.write(
        "mine/study/both.yaml", "description: Mine.\nset: {data: tiny}\ngrid:\n  method: glob(ha*)\npictures: 0\n"
    )
    listed = bench.available("mine").set_index(["group", "name"]).summary
    assert (listed["method", "half"], listed["study", "both"]) == ("Half.", "Mine.")
    assert "name of a built-in" in listed["method", "fk"]
    assert "data=tiny" in desk.ok("list", "--config-dir", "mine").out and "tiny" not in desk.ok("list").out
    desk.ok("run", "-cd", "mine", "study=both")
    config = yaml.safe_load(desk.ok(*shlex.split(desk.rows("both").command[0])[1:], "--cfg", "job").out)
    assert (config["data"]["samples"], config["method"]["_name_"]) == (16, "half")


def study(tmp_path, text):
    (tmp_path / "mine.yaml").write_text(text)
    return expand(parse([f"study={tmp_path / 'mine.yaml'}"]))


def test_names_and_numbers_are_read_as_written(tmp_path):
    cases = "  case:\n    1.1: &slow {scenario.ratio: 1e0, data.shots: 9}\n"
    cases += "    1.10: {<<: *slow, scenario.ratio: 3}\n    no: {}\n"
    grid = study(tmp_path, f"{STUDY}name: 2.50\ngrid:\n  seed: [010]\n{cases}")
    found = [(trial.labels.case, trial.config["scenario.ratio"], trial.config["data.shots"]) for trial in grid.trials]
    assert found == [("1.1", 1, 9), ("1.10", 3, 9), ("no", 2, 60)]
    assert (grid.name, grid.trials[0].seed) == ("2.50", 10)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("grid: {contender: {a: {seeds: 3}, b: {}}}", "'a' sets seeds"),
        ("grid: {contender: {a: {jobs: lots}}}", "'a' sets jobs"),
        ("grid:\n  case:\n    a: {}\n    a: {}", "line 5: 'a' is given twice"),
        ("hydra: {run: {dir: x}}", "Hydra's own"),
        ("grid: {scenario.ratio: [1:30]}", "must be a number"),
    ],
)
def test_a_study_that_cannot_be_honoured_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        study(tmp_path, STUDY + text)


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("grid: {method: [fk]}", "method is in the grid"),
        ("seeds: 3\ngrid: {seed: [4]}", "seeds is not used"),
        ("grid: {scenario.ratio: [2, 2]}", "a value twice"),
        ("grid: {scenario.ratio: [2], case: {a: {scenario.ratio: 3}}}", "both set scenario.ratio"),
        ("grid: {contender: {a: {method: fk, method.rank: 2}, b: {method: irr}}}", "which fk does not have"),
        ("grid: {case: {fast: {}}}\nfigures: [{kind: clock, cases: [slow]}]", "'slow'"),
        ("figures: [{kind: pareto, x: seed}]", "has no x"),
    ],
)
def test_what_a_study_says_to_no_effect_is_pointed_out(tmp_path, caplog, text, remark):
    study(tmp_path, STUDY + text)
    assert remark in caplog.text


def test_a_windows_code_page_gets_plainer_characters(desk, monkeypatch):
    desk.ok("run", *desk.small, "method=pseudo", "scenario.ratio=4", "name=Ω")
    with monkeypatch.context() as patch:
        patch.setattr("sys.stdout", io.TextIOWrapper(redirected := io.BytesIO(), "cp1252", write_through=True))
        desk.ok("report")
        text = redirected.getvalue().decode("cp1252")
    assert f"{desk.rows('Ω').q_db[0]:.1f}" in text and "\\u03a9" in text


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: f"```yaml\n{text}```\n",
        lambda text: text.replace("  ", "\t"),
        lambda text: text.replace("  method", "\tmethod"),
        lambda text: text.replace("linear", "LINEAR.").replace("fk", "ｆｋ"),
        lambda text: text.replace("2", '"2"').replace("3.5", "'3.5'"),
    ],
)
def test_a_study_file_means_the_same_however_it_was_typed(tmp_path, respell):
    def trials(text):
        (tmp_path / "study.yaml").write_text(text, encoding="utf-8")
        found = expand(parse([f"study={tmp_path / 'study.yaml'}"])).trials
        return [(trial.key, trial.labels) for trial in found]

    text = "set:\n  data: linear\ngrid:\n  method: [fk, irr]\n  scenario.ratio: [2, 3.5]\nseeds: 2\n"
    assert trials(respell(text)) == trials(text) and len(trials(text)) == 8
