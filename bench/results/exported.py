"""Reading back a table of trials that deblend-bench wrote, even after a spreadsheet has saved it."""

import csv
import io
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from bench.results.labels import SIDES, Labels, phrase
from reports.columns import FOUND_MARKS, is_score
from scenarios.errors import InputError, require
from scenarios.text import read_text

_STATUSES = ("ok", "failed", "timeout", "n/a")
_NUMBER_COLUMNS = ("seed", "time", "ratio_asked", "swell_db", "benchmark")
_TEXT_COLUMNS = {
    *("method", "contender", "data", "scenario", "case", "shooting", "status", "reason", "pooled", "command"),
    *("trial", "run_id", "model", "data_fingerprint", "versions", "settings", "metrics", "lower_is_better", "track"),
}
_LABELS = ("method", "data", "scenario", "seed", "pooled", "shooting", "parameters", "doublings", "iteration_budget")
_TITLE_LINES = 20


def read_exported(path: str, needed: Sequence[str], advice: str) -> pd.DataFrame:
    """The rows, indexed by their line in the file. Each has the `needed` columns, and a score if its status is ok."""
    text = read_text(path).replace("\N{NO-BREAK SPACE}", " ")
    lines = ["" if line.startswith("```") else line for line in text.split("\n")]
    top, separator, header = _header(lines, needed)
    absent = [name for name in needed if name not in header]
    require(not absent, f"{path} has no column {' and no '.join(absent)}; {advice}")
    widths, last = list[int](), len(text.rstrip().split("\n"))
    reader, rows = csv.reader(io.StringIO("\n".join(lines[top:])), delimiter=separator, skipinitialspace=True), {}
    try:
        for cells in reader:
            where = f"{path}, line {top + reader.line_num}"
            if any(cell.strip() for cell in cells) and not cells[0].startswith("#") and _names(cells) != header:
                widths.append(len(cells))
                is_cut = reader.line_num + top >= last and len(cells) < min(widths[:-1] or [0])
                require(not is_cut, f"{where} is cut short, and its last value may be too; copy the whole file again")
                rows[top + reader.line_num] = _row(header, cells, separator, where, needed)
    except csv.Error as error:
        raise InputError(f"{path}, line {top + reader.line_num}: {error}; export it again") from None
    require(rows, f"{path} holds no trials; {advice}")
    return pd.DataFrame.from_dict(rows, orient="index").astype({"seed": int})


def _header(lines: Sequence[str], needed: Sequence[str]) -> tuple[int, str, list[str]]:
    """The number, the separator and the names of the first line that has the most of the `needed` names."""
    readings = [
        (number, separator, _names(line.split(separator)))
        for number, line in enumerate(lines[:_TITLE_LINES], 1)
        for separator in ",;\t|"
    ]
    return max(readings, key=lambda reading: len(set(needed) & set(reading[2])))


def _names(cells: Sequence[str]) -> list[str]:
    names = [cell.strip().strip('"') for cell in cells]
    return [name if "." in name else name.lower() for name in names]


def _row(header: list[str], cells: list[str], separator: str, where: str, needed: Sequence[str]) -> dict[str, Any]:
    require(
        not any(cells[len(header) :]),
        f"{where}: {len(cells)} values under {len(header)} column names; with decimal commas, use semicolons",
    )
    cells = [*cells, *[""] * (len(header) - len(cells))]
    row = {
        name: _value(name, cell.strip(), separator, where) for name, cell in zip(header, cells, strict=False) if name
    }
    require(row["status"] in _STATUSES, f"{where}: the status '{row['status']}' is none of {', '.join(_STATUSES)}")
    require(row["status"] != "ok" or math.isfinite(row["q_db"]), f"{where}: its status is ok, but it has no q_db")
    require(float(row["seed"]).is_integer(), f"{where}: the seed must be a whole number")
    for name in set(needed) & set(_TEXT_COLUMNS):
        require(row[name], f"{where}: its {name} is empty")
    return row


def _value(name: str, text: str, separator: str, where: str) -> Any:
    if name in _TEXT_COLUMNS:
        # We put an apostrophe before text that a spreadsheet would take for a formula.
        return text.lower() if name == "status" else re.sub(r"^'(?=\s*[=+\-@])", "", text)
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    number = text.replace("−", "-") if separator == "," else text.replace("−", "-").replace(",", ".")
    for kind in (int, float):
        try:
            return kind(number or "nan")
        except ValueError:
            continue
    require(not (is_score(name) or name in _NUMBER_COLUMNS), f"{where}: {name} must be a number, not '{text}'")
    require(name not in FOUND_MARKS, f"{where}: {name} must be true or false, not '{text}'")
    return text


def labels_of_row(row: Mapping[Any, Any]) -> Labels:
    """A trial's labels, as far as its row tells them. A file has only whole names, in which swept keys are sought."""
    values = {"pooled": ""} | {key: one for key, one in row.items() if (key in _LABELS or "." in key) and pd.notna(one)}
    sides = []
    for side in SIDES:
        name, swept = f" {row[side]} ", {}
        for key in (key for key in values if "." in key):
            if f" {(words := phrase(key, row[key]))} " in name:
                name, swept[key] = name.replace(f" {words} ", " ", 1), words
        sides.append({side: name.strip(), **swept})
    settings = {"method": row["settings"]} if isinstance(row.get("settings"), str) and row["settings"] else {}
    return Labels(values, sides[0], sides[1], setting_words=settings)
