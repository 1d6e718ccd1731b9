"""A small language client for the benchmarks. It counts positions in characters."""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

Json = dict[str, Any]

CAPABILITIES = {
    "general": {"positionEncodings": ["utf-32"]},
    "window": {"workDoneProgress": True},
    "textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}}},
        "hover": {"contentFormat": ["markdown"]},
        "semanticTokens": {"requests": {}, "tokenTypes": [], "tokenModifiers": [], "formats": ["relative"]},
    },
}


class Client:
    """Starts `sql-lsp serve` on a folder, and waits until it has indexed it."""

    def __init__(self, binary: str, folder: Path, settings: Json | None = None) -> None:
        self.process = subprocess.Popen([binary, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.last_id = 0
        self.version = 0
        params = {"capabilities": CAPABILITIES, "rootUri": folder.as_uri(), "initializationOptions": settings}
        self.offer = self.request("initialize", params)["capabilities"]
        self.notify("initialized", {})
        self.wait(lambda it: it.get("method") == "$/progress" and it["params"]["value"]["kind"] == "end")

    def send(self, message: Json) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def notify(self, method: str, params: Json) -> None:
        self.send({"method": method, "params": params})

    def wait(self, fits: Callable[[Json], bool]) -> Json:
        """Drops messages until one fits."""
        assert self.process.stdout
        while header := self.process.stdout.readline():
            self.process.stdout.readline()
            message: Json = json.loads(self.process.stdout.read(int(header.split(b":")[1])))
            if "method" in message and "id" in message:
                self.send({"id": message["id"], "result": None})
            elif fits(message):
                return message
        raise SystemExit("the server has ended")

    def request(self, method: str, params: Json) -> Any:
        self.last_id += 1
        self.send({"id": self.last_id, "method": method, "params": params})
        response = self.wait(lambda it: it.get("id") == self.last_id)
        if "error" in response:
            raise SystemExit(f"{method} failed: {response['error']}")
        return response["result"]

    def ask_at(self, method: str, path: Path, line: int, column: int) -> Any:
        place = {"textDocument": {"uri": path.as_uri()}, "position": {"line": line, "character": column}}
        return self.request(f"textDocument/{method}", place)

    def open(self, path: Path) -> None:
        self.version += 1
        document = {"uri": path.as_uri(), "languageId": "sql", "version": self.version, "text": path.read_text("utf-8")}
        self.notify("textDocument/didOpen", {"textDocument": document})

    def close(self, path: Path) -> None:
        self.notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})

    def replace(self, path: Path, line: int, start: int, end: int, text: str) -> None:
        self.version += 1
        place = {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}
        document = {"uri": path.as_uri(), "version": self.version}
        change = {"range": place, "text": text}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def set_text(self, path: Path, text: str) -> None:
        self.version += 1
        document = {"uri": path.as_uri(), "version": self.version}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})

    def wait_for_diagnostics(self) -> None:
        self.wait(lambda it: it.get("params", {}).get("version") == self.version)

    def names(self, path: Path) -> list[tuple[int, int, int, str]]:
        """The line, start, end and kind of each use of a column or a table. A CTE counts as a table."""
        kinds = {"property": "column", "class": "table", "interface": "table"}
        legend = self.offer["semanticTokensProvider"]["legend"]["tokenTypes"]
        data = self.request("textDocument/semanticTokens/full", {"textDocument": {"uri": path.as_uri()}})["data"]
        found, line, start = [], 0, 0
        for index in range(0, len(data), 5):
            lines, columns, length, kind, is_declaration = data[index : index + 5]
            line, start = line + lines, columns + (0 if lines else start)
            if legend[kind] in kinds and not is_declaration:
                found.append((line, start, start + length, kinds[legend[kind]]))
        return found

    def stop(self) -> None:
        self.request("shutdown", {})
        self.send({"method": "exit"})
        self.process.communicate()
