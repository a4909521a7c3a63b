"""Users' YAML files."""

from pathlib import Path
from typing import Any

import yaml
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from scenarios.errors import InputError, require
from scenarios.text import read_text


def read_mapping(path: Path) -> dict[str, Any]:
    text = read_text(path).replace("\N{NO-BREAK SPACE}", " ")
    try:
        require(isinstance(yaml.compose(text), yaml.MappingNode), f"{path} must hold lines of 'key: value'")
        mapping = OmegaConf.to_container(OmegaConf.create(text))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        fix = "indent with spaces, not tabs" if "\\t" in str(error.problem) else "correct the YAML"
        raise InputError(f"{path}, line {line}: {error.problem}; {fix}") from None
    except (yaml.YAMLError, OmegaConfBaseException) as error:
        raise InputError(f"{path} is not valid YAML: {str(error).splitlines()[0]}") from None
    assert isinstance(mapping, dict)
    return {str(key): value for key, value in mapping.items()}


def beside(file: Path, key: str, value: Any) -> Any:
    """A relative path in `file` means its neighbour, where there is one; otherwise the working folder's."""
    if isinstance(value, str) and (key.endswith("path") or ".py" in value or value.endswith((".yaml", ".yml"))):
        neighbour = file.parent / value
        if neighbour.is_file() or Path(str(neighbour).rpartition(":")[0]).is_file():
            return str(neighbour)
    return value
