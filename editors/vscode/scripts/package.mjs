// Builds sql-lsp.vsix for this platform, with the server inside.
//
// Usage: npm run package [-- BINARY]     Without BINARY it makes a release build.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const home = path.dirname(import.meta.dirname);
const name = process.platform === "win32" ? "sql-lsp.exe" : "sql-lsp";

function releaseBuild() {
  const root = path.join(home, "..", "..");
  execFileSync("cargo", ["build", "--release", "--locked", "-p", "sql-lsp"], { cwd: root, stdio: "inherit" });
  return path.resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "release", name);
}

// npm runs scripts in the package's folder, and says in INIT_CWD where it was called.
const binary = process.argv[2] ? path.resolve(process.env.INIT_CWD ?? "", process.argv[2]) : releaseBuild();
fs.mkdirSync(path.join(home, "server"), { recursive: true });
fs.copyFileSync(binary, path.join(home, "server", name));

await build({
  entryPoints: [path.join(home, "src", "extension.ts")],
  outfile: path.join(home, "out", "extension.js"),
  bundle: true,
  minify: true,
  platform: "node",
  external: ["vscode"],
});
await createVSIX({
  cwd: home,
  packagePath: path.join(home, "sql-lsp.vsix"),
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
