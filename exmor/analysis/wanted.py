"""What a user wants to keep of a run: a trace, a recording, pictures and a map."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exmor.controllers.context import Context
from exmor.experiment.request import as_word, check_range, refusal
from exmor.mapping.options import (
    LARGEST_CELL,
    SMALLEST_CELL,
    MapOptions,
    Method,
    OwnMethod,
    Storage,
)
from exmor.plugins.adapters import own_method
from exmor.plugins.loading import PluginKind, installed, is_python, load
from exmor.robot.profile import Profile
from exmor.text.diagnostics import WrongCall, error, suggest
from exmor.text.outputs import check_outputs, check_picture

_FILES = ("trace", "record", "plot", "save_map", "compare_maps")
_HIGHEST_THRESHOLD = 15


@dataclass(frozen=True)
class Wanted:
    """The files to write. With `mapping` None, a map is built only at level 3 or for a plot."""

    trace: Path | None = None
    record: Path | None = None
    plot: Path | None = None
    save_map: Path | None = None
    compare_maps: Path | None = None
    mapping: MapOptions | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any], context: Context, inputs: Iterable[object]) -> "Wanted":
        """Read and check the options of `exmor run`. No file may be one of the `inputs`."""
        files = {key: Path(given[key]) for key in _FILES if given.get(key)}
        check_picture(files.get("plot"))
        check_picture(files.get("compare_maps"))
        if (path := files.get("save_map")) and path.suffix.lower() not in (".yaml", ".yml"):
            raise WrongCall(error(f"--save-map cannot save {path}.", "End its name with .yaml."))
        check_outputs(files.values(), inputs)
        chosen = {key.removeprefix("map_"): given[key] for key in given if key.startswith("map_")}
        chosen = {key: value for key, value in chosen.items() if value is not None}
        has_map = chosen or "save_map" in files or "compare_maps" in files
        return cls(**files, mapping=_map_options(chosen, context.profile) if has_map else None)


def _map_options(chosen: dict[str, Any], profile: Profile) -> MapOptions:
    check_range("map_cell", chosen.get("cell"), SMALLEST_CELL, LARGEST_CELL)
    check_range("map_threshold", chosen.get("threshold"), 1, _HIGHEST_THRESHOLD)
    if "method" in chosen:
        chosen["method"] = _method(chosen["method"])
    if "storage" in chosen:
        chosen["storage"] = as_word("map_storage", chosen["storage"], Storage)
    if "sensors" in chosen:
        chosen["sensors"] = _sensors(chosen["sensors"], profile)
    return MapOptions(**chosen)


def _method(given: Any) -> Method | OwnMethod:
    if callable(given):
        return own_method(given)
    name = os.fspath(given)
    if name.lower() in list(Method):
        return Method(name.lower())
    if not is_python(name) and name.lower() not in (known := installed(PluginKind.MAPPING)):
        raise refusal("map_method", name, suggest(name, [*Method, *known, "a .py file"]))
    return own_method(load(PluginKind.MAPPING, name))


def _sensors(given: str | Iterable[object], profile: Profile) -> tuple[int, ...]:
    """The numbers of the sensors, which may be given by their numbers or their names."""
    known = {sensor.name: index for index, sensor in enumerate(profile.sensors)}
    known |= {str(index): index for index in known.values()}
    text = given if isinstance(given, str) else ",".join(map(str, given))
    words = re.split(r"[\s,]+", text.strip().lower())
    if not all(word in known for word in words):
        hint = f"List numbers from 0 to {len(profile.sensors) - 1}, as in 0,1,4,5."
        raise refusal("map_sensors", text, hint)
    return tuple(sorted({known[word] for word in words}))
