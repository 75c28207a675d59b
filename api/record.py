"""A call's keywords as rows of a study's table `run`."""

from __future__ import annotations

import os
from collections.abc import Iterator

import pandas as pd

from ..engine.fields.record import DEFAULT, INPUT, PARAMETER
from ..formats.record import Entry
from .call import Call
from .parameters import CHOICES, FLAGS


def run_entries(call: Call) -> Iterator[Entry]:
    files = dict(call.files())
    for name, value in call.values.items():
        keyword, label = name.lower(), name.replace("_", " ").capitalize()
        if isinstance(value, pd.DataFrame):
            yield Entry(INPUT, name, label, type(value).__name__, detail=f"{len(value):,} rows, from Python")
        elif name in files:
            yield Entry(INPUT, name, label, os.path.abspath(value))
        elif keyword in FLAGS:
            yield Entry(PARAMETER if value else DEFAULT, name, label, str(value).lower())
        elif keyword.endswith("_exclude"):
            yield Entry(PARAMETER, name, label, "rows chosen in Python", detail="see the findings")
        else:
            usual = keyword in CHOICES and value == CHOICES[keyword][0]
            yield Entry(DEFAULT if usual else PARAMETER, name, label, call.text(name) or "")
