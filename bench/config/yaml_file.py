"""Users' YAML files."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from scenarios.errors import InputError, require
from scenarios.text import read_text

_TAG = "tag:yaml.org,2002:"
# Values of these keys are text however they look: a study may be called 1.10.
_TEXT_KEY = re.compile(r"name|out|description|cases|.*path|data\.key")
_TYPOGRAPHY = str.maketrans("\N{NO-BREAK SPACE}", " ")
# As round a block that was copied from Markdown.
_FENCE = re.compile(r"\A(\s*)```.*|^```\s*\Z", re.MULTILINE)
_TAB_INDENT = re.compile(r"^ *\t", re.MULTILINE)
_FAULTS = (yaml.YAMLError, ValueError, RecursionError)


class _Loader(yaml.SafeLoader):
    """Keys are kept as written, and may not repeat. Numbers are decimal: 010 is ten, 1e-3 a number, and 1:30 text."""

    yaml_implicit_resolvers = {  # noqa: RUF012 (PyYAML's own table)
        first: [(tag, form) for tag, form in forms if tag.removeprefix(_TAG) in ("bool", "null", "merge")]
        for first, forms in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        lines: dict[str, int] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise yaml.MarkedYAMLError(problem="a key must be one word or name", problem_mark=key.start_mark)
            if key.value in lines:
                problem = f"'{key.value}' is given twice, here and on line {lines[key.value]}"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            lines[key.value] = key.start_mark.line + 1
            if key.tag != f"{_TAG}merge":
                key.tag = f"{_TAG}str"
            if _TEXT_KEY.fullmatch(key.value):
                for item in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                    if isinstance(item, yaml.ScalarNode) and item.tag != f"{_TAG}null":
                        item.tag = f"{_TAG}str"
        return super().construct_mapping(node, deep)

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        """What a mapping says itself replaces what `<<` brings in, and so is not said twice."""
        super().flatten_mapping(node)
        node.value = list({str(key.value): (key, value) for key, value in node.value}.values())


_DIGITS = r"[0-9][0-9_]*"
_Loader.add_implicit_resolver(f"{_TAG}int", re.compile(rf"[-+]?{_DIGITS}$"), list("-+0123456789"))
_Loader.add_implicit_resolver(
    f"{_TAG}float",
    re.compile(rf"[-+]?(({_DIGITS}\.?[0-9_]*|\.{_DIGITS})(e[-+]?[0-9]+)?|\.inf|\.nan)$", re.IGNORECASE),
    list("-+0123456789."),
)
_Loader.add_constructor(f"{_TAG}int", lambda _, node: int(str(node.value).replace("_", "")))


def read_mapping(path: Path) -> dict[str, Any]:
    text = _without_tabs(path, _FENCE.sub(r"\1", read_text(path).translate(_TYPOGRAPHY)))
    try:
        mapping = yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        fix = "use spaces, not tabs" if "\\t" in str(error.problem) else "correct the YAML"
        raise InputError(f"{path}, line {line}: {error.problem}; {fix}") from None
    except _FAULTS as error:
        raise InputError(f"{path} is not valid YAML: {str(error).splitlines()[0]}") from None
    require(isinstance(mapping, dict), f"{path} must hold lines of 'key: value'")
    return dict(mapping)


def _without_tabs(path: Path, text: str) -> str:
    """YAML forbids tabs in an indent. They are read where every usual width that parses means the same."""
    if not (tab := _TAB_INDENT.search(text)):
        return text
    readings = {}
    for width in (2, 4, 8):
        spaced = "\n".join(line.expandtabs(width) if _TAB_INDENT.match(line) else line for line in text.split("\n"))
        with suppress(*_FAULTS):
            readings[yaml.dump(yaml.load(spaced, _Loader))] = spaced
    line = text.count("\n", 0, tab.start()) + 1
    require(len(readings) < 2, f"{path}, line {line}: its meaning depends on a tab's width; indent with spaces")
    return next(iter(readings.values()), text)


def beside(file: Path, key: str, value: Any) -> Any:
    """A relative path in `file` means its neighbour, where there is one; otherwise the working folder's."""
    if key.rpartition(".")[2] == "command" and isinstance(value, list):
        return [beside(file.absolute(), "path", word) for word in value]
    if key == "metrics" and isinstance(value, list):
        return [beside(file, key, one) for one in value]
    if isinstance(value, str) and (key.endswith("path") or ".py" in value or value.endswith((".yaml", ".yml"))):
        neighbour = file.parent / value
        if neighbour.is_file() or Path(str(neighbour).rpartition(":")[0]).is_file():
            return str(neighbour)
    return value
