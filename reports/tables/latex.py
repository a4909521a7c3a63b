"""A table as LaTeX that needs only the booktabs package."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reports.tables.table import Cell


_SPECIAL = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "`": r"\`{}",
    "±": r"$\pm$",
    "−": "$-$",
    "–": "--",
    "†": r"$^\dagger$",
    "×": r"$\times$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
}
# Ways to fit a table, the best first: a size of type, how many of its characters fill the 345 points of the article
# class, and the width below which a heading is not broken.
_LAYOUTS = (("footnotesize", 84, 84), ("footnotesize", 84, 14), ("footnotesize", 84, 1), ("scriptsize", 92, 1))
# The space between two columns, in characters.
_GAP = 2


def table(header: Sequence[str], rows: Sequence[Sequence["Cell"]], across: str, caption: str, name: str) -> str:
    """A float, labelled `tab:NAME`. To fit the page, its headings are broken, then its type is made smaller.

    Columns that are still left over go on below.
    """
    widths = [max((len(row[column].text) for row in rows), default=0) for column in range(len(header))]
    for size, characters, narrowest in _LAYOUTS:  # noqa: B007 (the last one tried is used)
        headings = [_broken(heading, max(width, narrowest)) for heading, width in zip(header, widths, strict=True)]
        bands = _bands(
            [max(width, *map(len, lines)) for width, lines in zip(widths, headings, strict=True)], characters
        )
        if len(bands) == 1:
            break
    label = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")
    opening = [r"% Needs \usepackage{booktabs}.", r"\begin{table}", r"\centering"]
    opening += [rf"\caption{{{escaped(caption)}}}", rf"\label{{tab:{label}}}"]
    opening += [rf"\medskip\{size}\setlength{{\tabcolsep}}{{4pt}}", ""]
    return "\n".join(opening) + _tabular(headings, rows, bands, across) + "\\end{table}\n"


def tabular(header: Sequence[str], rows: Sequence[Sequence["Cell"]]) -> str:
    return _tabular([[name] for name in header], rows, [list(range(1, len(header)))])


def _tabular(
    headings: list[list[str]], rows: Sequence[Sequence["Cell"]], bands: list[list[int]], across: str = ""
) -> str:
    """The first column names the rows, and `across` is a heading over all the others."""
    count = len(bands[0])
    lines = [rf"\begin{{tabular}}{{l{'r' * count}}}", r"\toprule"]
    if across:
        lines += [rf" & \multicolumn{{{count}}}{{c}}{{{escaped(across)}}} \\", rf"\cmidrule(l){{2-{count + 1}}}"]
    for band in bands:
        if band is not bands[0]:
            lines.append(r"\midrule")
        lines += [_line([_stacked(headings[column]) for column in (0, *band)]), r"\midrule"]
        lines += [_line([_entry(row[column]) for column in (0, *band)]) for row in rows]
    return "\n".join([*lines, r"\bottomrule", "\\end{tabular}\n"])


def escaped(text: str) -> str:
    def escape(character: str) -> str:
        if character in _SPECIAL:
            return _SPECIAL[character]
        if "α" <= character <= "ω" and character not in "ος":
            return f"$\\{unicodedata.name(character).split()[-1].lower().replace('lamda', 'lambda')}$"
        # Plain pdflatex stops at most other characters, so they are spelt by code point.
        known = character.isascii() or (character.isalpha() and "À" <= character <= "ÿ" and character not in "ÐðÞþ")
        return character if known and character.isprintable() else f"{{[}}U+{ord(character):04X}{{]}}"

    return "".join(map(escape, " ".join(text.split())))


def _broken(heading: str, width: int) -> list[str]:
    return textwrap.wrap(heading, width, break_long_words=False) or [""]


def _bands(widths: Sequence[int], characters: int) -> list[list[int]]:
    """The columns after the first, in the fewest equal runs that each fit on the page beside it."""
    columns = list(range(1, len(widths)))
    bands = [columns]
    for count in range(1, len(columns) + 1):
        size = -(-len(columns) // count)
        bands = [columns[start : start + size] for start in range(0, len(columns), size)]
        widest = [max(widths[column] for column in columns[place::size]) for place in range(size)]
        if widths[0] + sum(widest) + _GAP * (size + 1) <= characters:
            break
    return bands


def _stacked(lines: Sequence[str]) -> str:
    if len(lines) == 1:
        return escaped(lines[0])
    return r"\shortstack[r]{" + r"\\".join(rf"\strut {escaped(line)}" for line in lines) + "}"


def _entry(entry: "Cell") -> str:
    return rf"\textbf{{{escaped(entry.text)}}}" if entry.bold else escaped(entry.text)


def _line(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"
