// Launches with each editor's settings, as the manual gives them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import * as toml from "smol-toml";
import { PROJECT } from "../common/project.js";
import { connect, scratchFolder } from "./client.js";

const PROGRAM = "scripts/sieve.gpm";

function example(name) {
  const page = readFileSync(path.join(PROJECT, "docs/editors.md"), "utf8");
  return page.split(`file=${name}\n`)[1].split("```")[0];
}

async function assertStops(t, reason, adapter, settings) {
  assert.equal(adapter.command, "gpm903");
  const client = await connect(t, scratchFolder(t), ...adapter.args);
  const stop = client.waitForEvent("stopped");
  await Promise.all([client.configurationSequence(), client.launch(settings)]);
  assert.equal((await stop).body.reason, reason);
}

test("VS Code", async (t) => {
  const [settings] = JSON.parse(example(".vscode/launch.json")).configurations;
  const manifest = JSON.parse(readFileSync(path.join(PROJECT, "editors/vscode/package.json")));
  const [{ type, configurationAttributes }] = manifest.contributes.debuggers;
  const known = ["type", "request", "name", ...Object.keys(configurationAttributes.launch.properties)];
  assert.deepEqual(Object.keys(settings).filter((key) => !known.includes(key)), []);
  await assertStops(t, "exception", { command: type, args: ["dap"] }, settings);
});

test("Neovim", async (t) => {
  // A table stands in for the plugin, to catch what the example gives it.
  const lua = `package.loaded.dap = { adapters = {}, configurations = {} }
    ${example("init.lua")}
    io.write(vim.json.encode(package.loaded.dap))`;
  const cwd = scratchFolder(t, { "init.lua": lua });
  const flags = ["--headless", "--clean", "-c", "luafile init.lua", "-c", "quit"];
  const dap = JSON.parse(execFileSync("nvim", flags, { cwd }));
  const [settings] = dap.configurations.gpm;
  const program = settings.program.replace("${file}", PROGRAM);
  await assertStops(t, "entry", dap.adapters[settings.type], { ...settings, program });
});

test("Helix", async (t) => {
  const adapter = toml.parse(example("languages.toml")).language[0].debugger;
  const [{ args }] = adapter.templates;
  await assertStops(t, "entry", adapter, { ...args, program: args.program.replace("{0}", PROGRAM) });
});
