"""Changes to the named values, as settings and exercises hold them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from exmor.levels import MOVEMENT_LEVELS, Level
from exmor.text.diagnostics import suggest
from exmor.text.tomlfile import Table
from exmor.values import GROUPS, groups_with


@dataclass(frozen=True)
class ValueChanges:
    """The `[values]` table of a settings file or an exercise."""

    all_levels: Mapping[str, float] = field(default_factory=dict)
    by_level: Mapping[Level, Mapping[str, float]] = field(default_factory=dict)

    def at(self, level: Level) -> dict[str, float]:
        return {**self.all_levels, **self.by_level.get(level, {})}

    def own(self, level: Level | None) -> Mapping[str, float]:
        """Those set for just that level, or with None those set for all."""
        return self.by_level.get(level, {}) if level else self.all_levels

    def with_own(self, level: Level | None, values: Mapping[str, float]) -> "ValueChanges":
        if level is None:
            return ValueChanges(values, self.by_level)
        return ValueChanges(self.all_levels, {**self.by_level, level: values})

    @classmethod
    def read(cls, table: Table) -> "ValueChanges":
        by_level = {
            level: _read_groups(table.table(level)) for level in MOVEMENT_LEVELS if level in table
        }
        return cls(_read_groups(table, *MOVEMENT_LEVELS), by_level)

    def as_toml(self) -> dict[str, object]:
        levels = {str(level): _nested(values) for level, values in self.by_level.items() if values}
        return {**_nested(self.all_levels), **levels}


def _read_groups(table: Table, *other_keys: str) -> dict[str, float]:
    for key in table:
        if owners := groups_with(key):
            forms = " or ".join(f"{group.name}.{key}" for group in owners)
            raise table.fault(key, "needs its group", f"Write {forms}.")
    table.allow(*GROUPS, *other_keys)
    values = {}
    for group in GROUPS.values():
        entries = table.table(group.name)
        for name in entries:
            if name not in group.names:
                raise entries.fault(name, "is not a named value", suggest(name, group.names))
            if group.key(name) in values:
                raise entries.fault(name, "is already set under its other name", "Keep one.")
            values[group.key(name)] = entries.number(name)
    return values


def _nested(values: Mapping[str, float]) -> dict[str, dict[str, float]]:
    groups: dict[str, dict[str, float]] = {}
    for key, value in values.items():
        group, name = key.split(".")
        groups.setdefault(group, {})[name] = value
    return groups
