// Microsoft's test client, connected to the adapter in a copy of the shipped files.

import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { BINARY, PROJECT } from "../common/project.js";

export const THREAD = { threadId: 1 };

export function scratchFolder(test, files = {}) {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "gpm903-")));
  test.after(() => rmSync(folder, { recursive: true }));
  cpSync(path.join(PROJECT, "scripts"), path.join(folder, "scripts"), { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

/** The client keeps the adapter's output in `output`, by category. */
export async function connect(test, folder, argument = "dap") {
  const client = new DebugClient(BINARY, argument, "gpm903", { cwd: folder });
  client.defaultTimeout = 60_000;
  client.output = { stdout: "", stderr: "", console: "" };
  client.on("output", ({ body }) => (client.output[body.category] += body.output));
  await client.start();
  test.after(() => client.stop());
  return client;
}

/** Makes a request, and gives the reason for the stop that follows and the innermost frame. */
export async function move(client, command) {
  const [stop] = await Promise.all([client.waitForEvent("stopped"), client.send(command, THREAD)]);
  const [frame] = (await client.stackTraceRequest(THREAD)).body.stackFrames;
  return `${stop.body.reason}: ${frame.name} at ${frame.source.name}:${frame.line}`;
}

export async function runToEnd(client) {
  const events = ["exited", "terminated"].map((name) => client.waitForEvent(name));
  const [exit] = await Promise.all([...events, client.continueRequest(THREAD)]);
  return exit.body.exitCode;
}

/** The innermost frame's variables, by scope and name. */
export async function variables(client) {
  const [frame] = (await client.stackTraceRequest(THREAD)).body.stackFrames;
  const all = {};
  for (const scope of (await client.scopesRequest({ frameId: frame.id })).body.scopes) {
    const { body } = await client.variablesRequest({ variablesReference: scope.variablesReference });
    all[scope.name] = Object.fromEntries(body.variables.map(({ name, value }) => [name, value]));
  }
  return all;
}

export async function evaluate(client, expression, context = "repl") {
  return (await client.evaluateRequest({ expression, context })).body.result;
}
