"""`exmor.api.run` takes what `exmor run` takes."""

import inspect
import json
import re

import pytest

from exmor import api
from exmor.cli.run import run as command
from exmor.labs import kit
from helpers import example, exmor_json, written


def test_it_has_each_option_of_the_command_but_those_of_a_real_robot():
    renamed = {"file": "controller", "map_method": "mapping"}
    options = {renamed.get(each.name, each.name) for each in command.params}
    assert options - {"port", "baud", "as_json"} == set(inspect.signature(api.run).parameters)


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"detour": "bug2", "world": "arena"}, "--detour bug2 --world arena"),
        ({"level": 2, "time_limit": 5}, "--level 2 --time-limit 5"),
        ({"level": "MAP", "map_sensors": [0, "ir5"]}, "--level map --map-sensors 0,5"),
        ({"exercise": "parking", "trial": 3, "seed": 9}, "--exercise parking --trial 3 --seed 9"),
        ({"exercise": "obstacles", "scale": 1.2}, "--exercise obstacles --scale 1.2"),
    ],
)
def test_defaults_and_exercises_are_those_of_the_command(options, flags):
    printed = exmor_json("run", *flags.split(), status=None)
    assert json.loads(json.dumps(api.run(**options).report)) == printed


def test_a_script_may_ask_for_no_time_limit():
    result = api.run("0: v=8+0*rho", goal=(1200, 0), time_limit=float("inf"))
    assert result.outcome == "reached" and result.time > 120


def test_a_detour_alone_is_a_run_to_the_worlds_goal():
    assert api.run(detour="bug2", world="arena").outcome == "reached"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"level": 7}, "--level cannot be 7"),
        ({"level": "task"}, "--level cannot be"),
        ({"goal": (1,)}, "--goal cannot be"),
        ({"goal": (1, float("nan"))}, "--goal cannot be"),
        ({"goal": 5}, "--goal cannot be"),
        ({"scale": "big"}, "--scale cannot be"),
        ({"trial": 2}, "is for an exercise"),
        ({"level": 1, "avoid": "wander"}, "--avoid is for the levels above"),
        ({"level": 5, "goal": (1, 2)}, "chooses its own goals"),
        ({"controller": "park", "level": 2, "world": "open"}, "there is no goal"),
        ({"controller": api.Controller()}, "is no controller"),
        ({"mapping": "himn"}, "Did you mean himm"),
        ({"engine": "slow"}, "--engine cannot be"),
    ],
)
def test_a_wrong_argument_is_named(options, words):
    with pytest.raises(api.ExmorError, match=words):
        api.run(**options)


def test_it_writes_the_files_of_the_command(tmp_path):
    files = {"trace": "t.csv", "record": "r.exmor", "plot": "p.png", "save_map": "m.yaml"}
    result = api.run(level=3, time_limit=8, **{key: tmp_path / name for key, name in files.items()})
    assert all((tmp_path / name).stat().st_size > 50 for name in files.values())
    assert len((tmp_path / "t.csv").read_text().splitlines()) == len(result.ticks) + 1
    assert exmor_json("replay", tmp_path / "r.exmor")["pose"] == result.report["pose"]


def test_it_leaves_out_the_users_settings_unless_they_are_named(home):
    home.mkdir()
    settings = written(home / "settings.toml", "format = 1\n[values]\nspeed.fast = 48")
    assert api.run("0: v=fast", time_limit=1).ticks[0]["v"] == 96
    assert api.run("0: v=fast", time_limit=1, settings=settings).ticks[0]["v"] == 48


def test_warnings_come_with_the_result():
    first, second = api.run("0: v=fast\n1: v=0", goal=(100, 0)).warnings
    assert "rule 1" in first.lower() and "never read rho" in second
    assert api.run(example("park"), goal=(100, 0)).warnings == []


def test_ctrl_c_still_ends_a_script():
    def impatient(inputs):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        api.run(impatient)


def documented_things():
    for module in (api, kit):
        for name in module.__all__:
            thing = getattr(module, name)
            if getattr(thing, "__module__", "").startswith("exmor"):
                yield name, thing
                members = vars(thing).items() if inspect.isclass(thing) else ()
                for key, member in members:
                    if inspect.isfunction(member) and not key.startswith("_"):
                        yield f"{name}.{key}", getattr(thing, key)


def test_each_public_parameter_is_documented():
    missing = []
    for name, thing in documented_things():
        text = inspect.getdoc(thing) or ""
        text = "" if text.startswith(f"{name}(") else text  # what Python makes up for a record
        parameters = [each for each in inspect.signature(thing).parameters if each != "self"]
        missing += [f"{name}({each})" for each in parameters if not re.search(rf"\b{each}\b", text)]
        missing += [] if text else [name]
    assert missing == []
