// Installs sql-lsp.vsix in a real VS Code (code-server, shown in headless Chromium) and runs the probe's scenarios.
//
// Usage: CODE_SERVER=FOLDER CHROMIUM=PROGRAM npm test [-- SCENARIO… | -- --screenshot FILE.png]

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import puppeteer from "puppeteer-core";

const PATIENCE_MS = 300_000;
/** Time for the suggestions to show, as they would before a person reaches Enter. */
const GLANCE_MS = 600;
const home = path.dirname(import.meta.dirname);
const root = path.join(home, "..", "..");
const { CODE_SERVER, CHROMIUM } = process.env;
if (!CODE_SERVER || !CHROMIUM) {
  throw new Error("CODE_SERVER and CHROMIUM are not both set. `.ci/editors` installs them and runs this.");
}
const entry = path.join(CODE_SERVER, "out", "node", "entry.js");
const { values, positionals } = parseArgs({ options: { screenshot: { type: "string" } }, allowPositionals: true });
const { screenshot } = values;
const scenarios = positionals.length > 0 ? positionals : ["shop", "trusted", "untrusted"];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sql-lsp-vscode-"));
const env = { PATH: process.env.PATH, HOME: scratch, EXTENSIONS_GALLERY: "{}" };

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "security.workspace.trust.startupPrompt": "never",
  "git.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  // Without a graphics card, each frame of an animation takes the processor.
  "editor.cursorBlinking": "solid",
  "workbench.reduceMotion": "on",
  "editor.hover.above": false,
  "editor.fontFamily": "DejaVu Sans Mono",
};

/** For the screenshot, in place of statistics pulled from a cluster. */
const SIZES = `
[cost]
price-per-tb = 5.0

[statistics."iceberg.shop.orders"]
rows = 40_000_000_000
ranges = { placed_at = [2019-01-01, 2025-12-31] }
`;

const COSTLY_QUERY = `SELECT customer_id, sum(total) AS spend
FROM orders
WHERE date_format(placed_at, '%Y-%m-%d') = '2025-03-03'
GROUP BY customer_id
`;

/** @param {string} file @param {string} text */
function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

/** @param {string} profile */
function editorArguments(profile) {
  const folders = [
    "--user-data-dir",
    path.join(scratch, profile),
    "--extensions-dir",
    path.join(scratch, "extensions"),
  ];
  return [entry, "--config", path.join(scratch, "config.yaml"), ...folders];
}

/** @template T @param {string} what @param {() => T | undefined} look @returns {Promise<T>} */
async function waitFor(what, look) {
  const deadline = Date.now() + PATIENCE_MS;
  while (Date.now() < deadline) {
    const found = look();
    if (found !== undefined) {
      return found;
    }
    await setTimeout(100);
  }
  throw new Error(`gave up waiting for ${what}`);
}

async function install() {
  const probe = path.join(scratch, "probe");
  const source = path.join(import.meta.dirname, "probe");
  await build({
    entryPoints: [path.join(source, "probe.ts")],
    outdir: probe,
    bundle: true,
    platform: "node",
    external: ["vscode"],
  });
  fs.copyFileSync(path.join(source, "package.json"), path.join(probe, "package.json"));
  const packagePath = path.join(scratch, "probe.vsix");
  await createVSIX({ cwd: probe, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  const packages = [path.join(home, "sql-lsp.vsix"), packagePath].flatMap((file) => ["--install-extension", file]);
  execFileSync(process.execPath, [...editorArguments("installer"), ...packages], { env });
}

/** @param {string} scenario */
function makeWorkspace(scenario) {
  const folder = path.join(scratch, "workspaces", screenshot ? "lakehouse" : scenario);
  const projects = { screenshot: "corpus/lakehouse", shop: "tests/editors/shop", untrusted: "tests/editors/hosts" };
  const project = Object.entries(projects).find(([name]) => name === scenario)?.[1] ?? "tests/editors/project";
  fs.cpSync(path.join(root, project), folder, { recursive: true });
  if (scenario === "shop") {
    fs.copyFileSync(path.join(root, "tests/editors/typed.txt"), path.join(folder, "typed.txt"));
  }
  if (scenario === "screenshot") {
    fs.appendFileSync(path.join(folder, "sql-lsp.toml"), SIZES);
    write(path.join(folder, "queries/finance/spend_of_a_day.sql"), COSTLY_QUERY);
  }
  if (scenario.endsWith("trusted")) {
    write(path.join(folder, ".vscode", "settings.json"), JSON.stringify({ "sql-lsp.server.path": "./server" }));
    write(path.join(folder, "server"), '#!/bin/sh\ntouch "$0.ran"\nexec "$0.real" "$@"\n');
    fs.chmodSync(path.join(folder, "server"), 0o755);
    fs.symlinkSync(path.join(home, "server", "sql-lsp"), path.join(folder, "server.real"));
  }
  return folder;
}

/** @param {import("puppeteer-core").Page} page @param {string} selector */
async function opens(page, selector) {
  return (await page.waitForSelector(selector, { timeout: 15_000 }).catch(() => null)) !== null;
}

/**
 * Presses the keys of a text, with Tab for a tab. It gives how often Enter came while suggestions were shown.
 * @param {import("puppeteer-core").Page} page @param {string} text
 */
async function press(page, text) {
  const suggestions = ".suggest-widget.visible .monaco-list-row.focused";
  let risks = 0;
  let endsInWord = false;
  let lastKey = "";
  for (const part of text.split(/([\n\t])/)) {
    if (part === "\t") {
      // On a busy machine the editor may take two keys as one, and open no list. A person then types the last again.
      for (let tries = 0; tries < 3 && lastKey !== "" && !(await opens(page, suggestions)); tries++) {
        await page.keyboard.press("Backspace");
        await setTimeout(GLANCE_MS);
        await page.keyboard.type(lastKey);
      }
      await page.waitForSelector(suggestions);
      await setTimeout(GLANCE_MS);
      await page.keyboard.press("Tab");
    } else if (part === "\n") {
      // Some words have no suggestions, so the wait may end with none.
      const timeout = endsInWord ? GLANCE_MS : 1;
      const shown = await page.waitForSelector(suggestions, { timeout }).catch(() => null);
      risks += shown ? 1 : 0;
      await page.keyboard.press("Enter");
    } else {
      await page.keyboard.type(part.slice(0, -1));
      // The editor opens the list only for a key that comes by itself.
      await setTimeout(50);
      lastKey = part.slice(-1);
      await page.keyboard.type(lastKey);
      endsInWord = /\w$/.test(part);
    }
  }
  return risks;
}

/** @param {import("puppeteer-core").Browser} browser @param {string} scenario */
async function run(browser, scenario) {
  const start = performance.now();
  const result = path.join(scratch, `${scenario}.result`);
  write(path.join(scratch, scenario, "User", "settings.json"), JSON.stringify(SETTINGS));
  const flags = [
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
  ];
  const trust = scenario === "untrusted" ? [] : ["--disable-workspace-trust"];
  // In a process group of its own, so that all it starts can be stopped with it.
  const editor = spawn(process.execPath, [...editorArguments(scenario), ...flags, ...trust], {
    env: { ...env, PROBE_SCENARIO: scenario, PROBE_RESULT: result },
    detached: true,
  });
  const ended = once(editor, "exit");
  let log = "";
  for (const stream of [editor.stdout, editor.stderr]) {
    stream.on("data", (chunk) => (log += String(chunk)));
  }
  const context = await browser.createBrowserContext();
  try {
    const address = await waitFor("code-server to listen", () => /http:\/\/127\.0\.0\.1:\d+/.exec(log)?.[0]);
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${address}/?folder=${encodeURIComponent(makeWorkspace(scenario))}`);
    const keys = `${result}.keys`;
    let risks = 0;
    while ((await waitFor("the probe", () => [result, keys].find((file) => fs.existsSync(file)))) === keys) {
      risks += await press(page, fs.readFileSync(keys, "utf8"));
      fs.rmSync(keys);
    }
    const outcome = fs.readFileSync(result, "utf8");
    if (outcome !== "ok") {
      throw new Error(`${scenario}: ${outcome}`);
    }
    if (scenario === "shop" && risks === 0) {
      throw new Error("no suggestions were shown while typing, so Enter was never put to the test");
    }
    // The status item shows only beside SQL files, and that scenario ends in a notebook.
    if (scenario !== "untrusted") {
      await page.waitForSelector('[id="sql-lsp.sql-lsp.sql-lsp.status"] .codicon-database');
    }
    if (screenshot) {
      await setTimeout(3000);
      fs.writeFileSync(path.resolve(process.env.INIT_CWD ?? "", screenshot), await page.screenshot());
    }
    const seconds = ((performance.now() - start) / 1000).toFixed(0);
    console.log(
      `ok: VS Code, ${scenario} in ${seconds} s${risks > 0 ? `, with Enter on ${String(risks)} open lists` : ""}`,
    );
  } catch (error) {
    console.error(log);
    throw error;
  } finally {
    if (editor.pid !== undefined && editor.exitCode === null) {
      process.kill(-editor.pid, "SIGKILL");
    }
    await Promise.all([ended, context.close()]);
  }
}

try {
  await install();
  const browser = await puppeteer.launch({
    executablePath: CHROMIUM,
    pipe: true,
    timeout: PATIENCE_MS,
    defaultViewport: { width: 1200, height: screenshot ? 480 : 620 },
    args: [
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      "--no-proxy-server",
      "--disable-gpu",
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ],
  });
  try {
    // Typing takes longest and mostly waits, so the other scenarios run beside it.
    const [first = "", ...others] = screenshot ? ["screenshot"] : scenarios;
    const runOthers = async () => {
      for (const scenario of others) {
        await run(browser, scenario);
      }
    };
    // Each has to stop its editor before the browser closes.
    const failure = (await Promise.allSettled([run(browser, first), runOthers()])).find(
      (it) => it.status === "rejected",
    );
    if (failure) {
      throw failure.reason;
    }
  } finally {
    await browser.close();
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
