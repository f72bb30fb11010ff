"""Spells a value as the parameter that takes it is read."""

from __future__ import annotations

import json
import math
import sqlite3
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

_BYTES = (bytes, bytearray, memoryview)


class Parameter(NamedTuple):
    number: int
    name: str
    kind: str


def bound(parameters: list[Parameter], values: Any) -> Any:
    """Values that do not fit the statement are left for sqlite3 to refuse."""
    if not parameters:
        return values
    if isinstance(values, dict):
        return _Named(parameters, values)
    if not isinstance(values, Sequence):
        return values
    values = list(values)
    for parameter in parameters:
        if parameter.number <= len(values):
            values[parameter.number - 1] = _spelled(values[parameter.number - 1], parameter.kind)
    return values


class _Named(dict[str, Any]):
    """It looks each name up when asked, since a subclass of dict may make its values then."""

    def __init__(self, parameters: list[Parameter], values: dict[str, Any]) -> None:
        self._parameters, self._values = parameters, values

    def __getitem__(self, name: str) -> Any:
        value = self._values[name]
        for parameter in self._parameters:
            if parameter.name == name:
                value = _spelled(value, parameter.kind)
        return value


def _spelled(value: Any, kind: str) -> Any:
    if (type(value), sqlite3.PrepareProtocol) in sqlite3.adapters:
        return value
    if kind in ("json", "json_or_string"):
        return _as_json(value, text_is_string=kind == "json_or_string")
    return _as_postgres_has_it(value, kind)


def _as_json(value: Any, *, text_is_string: bool) -> Any:
    """Bytes of JSON text must not be bound as they are: SQLite would take 4567 for the JSONB blob of 567."""
    if isinstance(value, (dict, list)):
        text = json.dumps(value, ensure_ascii=False, allow_nan=False)
    elif isinstance(value, _BYTES) and _is_json_text(bytes(value)):
        text = bytes(value).decode()
    else:
        return value
    if not text_is_string:
        return text
    blob = text.encode()
    could_be_header = blob[0] >> 4 == len(blob) - 1
    return blob + b" " if could_be_header else blob


def _is_json_text(blob: bytes) -> bool:
    try:
        json.loads(blob.decode(), parse_int=str)
    except (ValueError, RecursionError):
        return False
    return True


def _as_postgres_has_it(value: Any, kind: str) -> Any:
    """Under postgres18 a parameter has a type, and what PostgreSQL would be sent as text is bound as text."""
    if isinstance(value, bool):
        return value if kind == "boolean" else json.dumps(value)
    if isinstance(value, int):
        return str(value) if kind == "text" else value
    if isinstance(value, float):
        return value if kind == "float" and not math.isnan(value) else json.dumps(value).removesuffix(".0")
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, str) and kind == "bytea":
        return value.encode()
    if isinstance(value, _BYTES) and kind not in ("bytea", "jsonb"):
        return bytes(value).decode()
    if isinstance(value, (dict, list)) and kind == "jsonb":
        return _as_json(value, text_is_string=False)
    return value
