"""Python and NumPy values as TOML, also in the inline form that an override takes and TOML libraries do not write."""

import json
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral, Real

import numpy as np

from lanefree.errors import InputError


def inline(value: object, key: str) -> str:
    """`key` names the value in an error."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, Real):
        return str(value) if isinstance(value, Integral) else repr(float(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(_assignments(value, f"{key}.")) + "}"
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return "[" + ", ".join(inline(item, key) for item in value) + "]"
    raise InputError(f"{key} = {value!r}: a scenario holds only numbers, text, True, False, lists and dicts")


def _assignments(table: Mapping[str, object], prefix: str) -> list[str]:
    return [f"{inline(str(key), '')} = {inline(value, f'{prefix}{key}')}" for key, value in table.items()]


def lines(table: Mapping[str, object], path: tuple[str, ...] = ()) -> Iterator[str]:
    """A file's lines. Each key has its own, since the reader takes the order of legs and movements from them."""
    if path:
        yield "[" + ".".join(inline(name, "") for name in path) + "]"
    values = {key: value for key, value in table.items() if not isinstance(value, Mapping)}
    yield from _assignments(values, "".join(f"{name}." for name in path))
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from lines(value, (*path, str(key)))


def overrides(changes: Mapping[str, object] | None) -> list[str]:
    return [f"{key}={inline(value, key)}" for key, value in (changes or {}).items()]
