"""Edits random templates in every safe way, and compares what Trino gives before and after under several sets of values.

The templates are rendered by Jinja2 and run on the Trino at TRINO_URL. It exits with 1 if a result changes, or if a
query that ran starts to fail.
"""

import argparse
import itertools
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2
from generate import Case, Generator, Values

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bench"))
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from lsp_client import Client
from trino_http import run

Files = dict[str, str]

# Code actions are asked for at each of these.
ACTION_PLACES = re.compile(r"\b(NOT|USING|RIGHT|SELECT|GROUP BY|ORDER BY|WHERE|spare|few|r AS)\b|\*|, (?=\(SELECT 1|nation)")


def render(files: Files, path: str, values: Values) -> str:
    jinja = jinja2.Environment()
    jinja.globals |= values | {
        "var": values.get,
        "config": lambda **_: "",
        "is_incremental": lambda: values["incremental"],
        "ref": lambda name: f"(\n{render(files, f'models/{name}.sql', values)}\n)",
    }
    macros = jinja.from_string(files.get("macros/shared.sql", "")).module
    jinja.globals |= {name: macro for name, macro in vars(macros).items() if callable(macro)}
    text = jinja.from_string(files[path]).render()
    return re.sub(r"\$\{(\w+)\}", lambda found: str(values[found[1]]), text)


def tokens(sql: str) -> str:
    """The SQL without comments and layout, so that one run answers for all its spellings."""
    return " ".join(re.findall(r"'[^']*'|[\w.]+|[<>=!|]+|\S", re.sub(r"--.*", "", sql)))


def write(folder: Path, files: Files) -> None:
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text)


def apply(text: str, edits: list[Any]) -> str:
    starts = [0, *itertools.accumulate(len(line) + 1 for line in text.split("\n"))]

    def offset(edit: Any, end: str) -> int:
        return starts[edit["range"][end]["line"]] + edit["range"][end]["character"]

    for edit in sorted(edits, key=lambda edit: offset(edit, "start"))[::-1]:
        text = text[: offset(edit, "start")] + edit["newText"] + text[offset(edit, "end") :]
    return text


def refactored(client: Client, folder: Path, case: Case) -> Iterator[tuple[str, Files]]:
    path, text = folder / case.path, case.files[case.path]
    client.open(path)
    for found in ACTION_PLACES.finditer(text):
        before = text[: found.start()].split("\n")
        position = {"line": len(before) - 1, "character": len(before[-1])}
        question = {
            "textDocument": {"uri": path.as_uri()},
            "range": {"start": position, "end": position},
            "context": {"diagnostics": [], "only": ["refactor"]},
        }
        for action in client.request("textDocument/codeAction", question) or []:
            edits = action["edit"]["changes"][path.as_uri()]
            yield re.sub(r"`.*`", "…", action["title"]), case.files | {case.path: apply(text, edits)}
    client.close(path)


def edited(binary: str, client: Client, folder: Path, case: Case) -> Iterator[tuple[str, Files]]:
    """Each way to edit a case, with the files that it leaves."""
    commands = {"--fix": ["check", "--fix"], "fmt": ["fmt"]}
    if case.renamed:
        commands["rename"] = ["rename", "column", case.renamed, "other"]
    for name, arguments in commands.items():
        write(folder, case.files)
        done = subprocess.run([binary, *arguments], cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode not in (0, 1, 2) or "bug of its own" in done.stderr:
            sys.exit(f"{name} crashed: {done.stderr}\n{case.files}")
        # With exit code 1, `rename` has listed places that are left for the user to edit.
        if name != "rename" or done.returncode == 0:
            yield name, {path: (folder / path).read_text() for path in case.files}
    write(folder, case.files)
    yield from refactored(client, folder, case)


def difference(case: Case, files: Files) -> str | None:
    for values in case.value_sets:
        before, after = (tokens(render(it, case.path, values)) for it in (case.files, files))
        if before == after or isinstance(old := run(before), str):
            continue
        if (new := run(after)) != old:
            return f"with {values}\n{old}\nbecame\n{new}"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=Path("target/release/sql-lsp"))
    parser.add_argument("--edits", type=int, default=100, help="how many edited templates to compare")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    binary = str(options.binary.resolve())
    counts: Counter[str] = Counter()
    wrong = 0
    with tempfile.TemporaryDirectory() as scratch:
        client = Client(binary, Path(scratch))
        for seed in itertools.count(options.seed):
            if counts.total() >= options.edits:
                break
            case = Generator(seed).case()
            seen = [case.files]
            for name, files in edited(binary, client, Path(scratch) / str(seed), case):
                if files in seen:
                    continue
                seen.append(files)
                counts[name] += 1
                if counts.total() % 500 == 0:
                    print(f"{counts.total()} edits compared", file=sys.stderr)
                if found := difference(case, files):
                    wrong += 1
                    changes = [f"{case.files[path]}\n  became\n{text}" for path, text in files.items() if text != case.files[path]]
                    print(f"seed {seed}, {name}:", *changes, found, sep="\n", end="\n\n", flush=True)
        client.stop()
    print(f"{counts.total()} edited templates, {wrong} wrong:", ", ".join(f"{count} {name}" for name, count in counts.most_common()))
    sys.exit(wrong > 0)


if __name__ == "__main__":
    main()
