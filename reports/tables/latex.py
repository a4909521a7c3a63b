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
# The text of LaTeX's article class is 345 points wide, which is about this many characters of \footnotesize.
_LINE_CHARACTERS = 84
# The space between two columns, in characters.
_GAP = 2
# A heading is broken into lines of this many characters, unless its column is wider anyway.
_HEADING_CHARACTERS = 14


def table(body: str, caption: str, name: str) -> str:
    """A float around the tabular `body`, labelled `tab:NAME`."""
    label = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")
    opening = [r"% Needs \usepackage{booktabs}.", r"\begin{table}", r"\centering"]
    opening += [rf"\caption{{{escaped(caption)}}}", rf"\label{{tab:{label}}}"]
    opening += [r"\medskip\footnotesize\setlength{\tabcolsep}{4pt}", ""]
    return "\n".join(opening) + body + "\\end{table}\n"


def tabular(header: Sequence[str], rows: Sequence[Sequence["Cell"]], across: str = "", fit: bool = False) -> str:
    """The first column names the rows, and `across` is a heading over all the others.

    With `fit`, a table too wide for the page has its headings broken, and the columns still left over go on below.
    """
    headings, bands = [[name] for name in header], [list(range(1, len(header)))]
    widths = [max((len(row[column].text) for row in rows), default=0) for column in range(len(header))]
    if fit and len(_bands([max(width, len(name)) for width, name in zip(widths, header, strict=True)])) > 1:
        headings = [_broken(name, width) for name, width in zip(header, widths, strict=True)]
        bands = _bands([max(width, *map(len, lines)) for width, lines in zip(widths, headings, strict=True)])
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
    return textwrap.wrap(heading, max(width, _HEADING_CHARACTERS), break_long_words=False) or [""]


def _bands(widths: Sequence[int]) -> list[list[int]]:
    """The columns after the first, in the fewest equal runs that each fit on the page beside it."""
    columns = list(range(1, len(widths)))
    bands = [columns]
    for count in range(1, len(columns) + 1):
        size = -(-len(columns) // count)
        bands = [columns[start : start + size] for start in range(0, len(columns), size)]
        widest = [max(widths[column] for column in columns[place::size]) for place in range(size)]
        if widths[0] + sum(widest) + _GAP * (size + 1) <= _LINE_CHARACTERS:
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
