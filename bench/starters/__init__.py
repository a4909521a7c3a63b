"""A short working method of each form, for a user to copy and change. Nothing imports them."""

from pathlib import Path

from scenarios.errors import require


def write_starter(name: str, kind: str) -> Path:
    """Copy the starter of this kind to NAME.py, which must not exist yet."""
    file = Path(f"{name.removesuffix('.py')}.py").expanduser()
    require(
        file.stem.replace("-", "_").isidentifier(),
        f"'{name}' will not do as a method's name; use letters, digits and underscores, as in my_method",
    )
    require(not file.exists(), f"{file} exists already; choose another name")
    text = Path(__file__).with_name(f"{kind}.py").read_text(encoding="utf-8")
    file.write_text(text.replace("mine.py", file.name), encoding="utf-8")
    return file
