"""Measures from outside how much of a project `fmt` formats, and whether it does so safely.

    python3 tests/bench/format_coverage.py PROJECT [--under models] [--binary PATH] [--show 10]

It works on copies. In one, the spacing of each SQL line is spoiled first. A file counts as formatted if both copies come
out the same. It also formats the result again, and compares the tokens that Jinja2 renders before and after, with every
condition true and with every condition false. Needs Jinja2.
"""

import argparse
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import jinja2

# Text that `fmt` must keep, or that is not SQL: lines under `noqa`, blocks that become a value, tags, quotes and comments.
CAPTURED = r"\{%[-+]?\s*(?:set\s+\w+\s*-?%\}.*?endset|macro\b.*?endmacro|call\b.*?endcall)\s*-?%\}"
JINJA_CODE = r"""(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[^'"])*?"""
TAG = rf"\{{\{{{JINJA_CODE}\}}\}}|\{{%{JINJA_CODE}%\}}|\{{#.*?#\}}"
NOQA_LINE = r"\n[^\n]*--\s*noqa[ \t]*(?=\n|$)"
KEPT = rf"{NOQA_LINE}|{CAPTURED}|{TAG}|'(?:{TAG}|[^'])*'|\"[^\"]*\"|--(?:{TAG}|[^\n])*|/\*.*?\*/"
SQL_TOKEN = re.compile(r"--[^\n]*|/\*.*?\*/|'[^']*'|\"[^\"]*\"|\w+|<>|[<>!]=|\|\||[-=]>|\S", re.DOTALL)


def spoiled(text: str) -> str:
    """Widens each run of spaces in the SQL, and indents each line further."""
    pattern = re.compile(rf"(?P<kept>{KEPT})|(?P<space>[ \t]+|\n(?=[^\n\r]))", re.DOTALL)
    return pattern.sub(lambda it: it["kept"] or it["space"] + "   ", text)


class Anything(jinja2.ChainableUndefined):
    """A value that is not known. It renders as a name, and a loop over it runs twice."""

    truth = True

    def __str__(self) -> str:
        return "value"

    def __bool__(self) -> bool:
        return Anything.truth

    def __iter__(self) -> Iterator["Anything"]:
        return iter([self, self])

    def __len__(self) -> int:
        return 2

    def itself(self, *_arguments: object, **_keywords: object) -> "Anything":
        return self

    __call__ = __add__ = __radd__ = __sub__ = __mul__ = itself  # type: ignore[assignment]


def rendered_tokens(text: str) -> list[list[str]] | None:
    """None if Jinja2 cannot render it without the project's macros."""
    jinja = jinja2.Environment(undefined=Anything, extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"])
    renderings = []
    try:
        template = jinja.from_string(text)
        for Anything.truth in (True, False):
            tokens = SQL_TOKEN.findall(template.render(config=lambda *_, **__: ""))
            renderings.append([it.rstrip() if it[0] in "'\"-/" else it.lower() for it in tokens])
    except (jinja2.TemplateError, TypeError, ValueError):
        return None
    return renderings


def formatted(binary: Path, folder: Path, names: list[Path]) -> dict[Path, str]:
    subprocess.run([binary, "fmt"], cwd=folder, capture_output=True, check=True)
    return {name: (folder / name).read_text() for name in names}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("--under", help="count only the files under a folder of this name")
    parser.add_argument("--binary", type=Path, default=Path("target/release/sql-lsp"))
    parser.add_argument("--show", type=int, default=0, help="how many files to name for each failure")
    options = parser.parse_args()
    binary = options.binary.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        clean = Path(scratch, "clean")
        dirty = Path(scratch, "dirty")
        for copy in (clean, dirty):
            # `copyfile` leaves the permissions behind, so that a read-only project can be measured.
            shutil.copytree(options.project, copy, ignore=shutil.ignore_patterns(".git"), copy_function=shutil.copyfile)
        names = sorted(path.relative_to(clean) for path in clean.rglob("*.sql"))
        names = [name for name in names if options.under is None or options.under in name.parts]
        before = {name: (clean / name).read_text() for name in names}
        for name, text in before.items():
            (dirty / name).write_text(spoiled(text))
        once = formatted(binary, clean, names)
        twice = formatted(binary, clean, names)
        from_spoiled = formatted(binary, dirty, names)
    tokens = {name: rendered_tokens(text) for name, text in before.items()}
    renderable = [name for name in names if tokens[name] is not None]
    failures = {
        "differ when spoiled first": [name for name in names if once[name] != from_spoiled[name]],
        "change in a second run": [name for name in names if once[name] != twice[name]],
        "render other tokens": [name for name in renderable if tokens[name] != rendered_tokens(once[name])],
    }
    print(f"{len(names)} files, of which Jinja2 renders {len(renderable)}")
    for label, failed in failures.items():
        print(f"{len(failed)} ({100 * len(failed) / len(names):.2f}%) {label}", *failed[: options.show], sep="\n  ")


if __name__ == "__main__":
    main()
