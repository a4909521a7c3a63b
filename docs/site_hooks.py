"""Hooks for MkDocs. The manual is written to be read in the repository, so it links to files outside docs/.

These bring such files into the site, with the README as its first page.
"""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[1]
# By its name in the site, each page that lies at the top of the repository.
_TOP_PAGES = {"index.md": "README.md", "CONTRIBUTING.md": "CONTRIBUTING.md"}
# A link to a file, by a relative path.
_LINK = re.compile(r"(?<=\]\()[\w./-]+(?=[#)])")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for name, source in _TOP_PAGES.items():
        files.append(File.generated(config, name, abs_src_path=str(ROOT / source)))
    for page in files.documentation_pages():
        for link in _LINK.findall(page.content_string):
            target = _target(page, link)
            if target.is_file() and _name_in_site(target) not in files.src_uris:
                files.append(File.generated(config, _name_in_site(target), abs_src_path=str(target)))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    return _LINK.sub(lambda link: _name_in_site(_target(page.file, link[0])), markdown)


def _target(page: File, link: str) -> Path:
    return (Path(str(page.abs_src_path)).parent / link).resolve()


def _name_in_site(file: Path) -> str:
    name = file.relative_to(ROOT).as_posix().removeprefix("docs/")
    return "index.md" if name == "README.md" else name
