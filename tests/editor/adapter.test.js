// Microsoft's client drives the adapter through GPM, m4 and the 903.

import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { THREAD, connect, evaluate, move, runToEnd, scratchFolder, variables } from "./client.js";

test("GPM: from a breakpoint to a fault, and back", async (t) => {
  const cwd = path.join(scratchFolder(t), "scripts/menu");
  const client = await connect(t, cwd);
  const command = "expand --use core -I lib -D TAX=20 -o menu.md menu.gpm".split(" ");
  await client.hitBreakpoint({ command, cwd }, { path: path.join(cwd, "drinks.gpm"), line: 3 });
  const { Items, Chain } = await variables(client);
  assert.deepEqual(Items, { "?1": "Tea", "?2": " Earl Grey", "?3": "225" });
  assert.equal(Chain.TAX, "20");
  assert.equal(await evaluate(client, "$PRICE,?3;", "watch"), "£2.70");
  assert.equal(await evaluate(client, "$ROW", "hover"), "| ?1 | ?2 |");
  assert.match(await evaluate(client, ":why 5:3"), /^`E` at 5:3 was written here\n --> drinks.gpm:1:8/);

  assert.equal(await move(client, "stepIn"), "step: PRICE < Earl Grey> at menu.gpm:3");
  assert.equal(await move(client, "continue"), "exception: MUL < Earl Grey> <20> at money.gpm:2");
  assert.equal((await client.exceptionInfoRequest(THREAD)).body.exceptionId, "BAD NUMBER");
  assert.equal(await move(client, "stepBack"), "step: MUL < Earl Grey> <20> at money.gpm:2");
  assert.match(await move(client, "reverseContinue"), /^breakpoint: DRINK <Tea>/);
  assert.match(await move(client, "restart"), /^breakpoint: DRINK <Tea>/);
  await move(client, "continue");
  assert.equal(await runToEnd(client), 1);
});

test("GPM: the prelude's source comes by reference", async (t) => {
  const client = await connect(t, scratchFolder(t, { "a.gpm": "$EQ,a,a;" }));
  await Promise.all([
    client.configurationSequence(),
    client.launch({ command: "expand --use core a.gpm", stopOnEntry: true, showPrelude: true }),
    client.assertStoppedLocation("entry", { line: 1, column: 1 }),
  ]);
  await move(client, "stepIn");
  const [{ source, line }] = (await client.stackTraceRequest(THREAD)).body.stackFrames;
  const { content } = (await client.sourceRequest({ sourceReference: source.sourceReference })).body;
  assert.match(content.split("\n")[line - 1], /^\$DEF,EQ,/);
});

test("m4: function and data breakpoints, a command's output, and a pause", async (t) => {
  const text = [
    "define(`greet', `Hello, $1!')dnl",
    "syscmd(`echo from the shell')dnl",
    "greet(`Ann') greet(`Bob')",
    "define(`greet', `greet()')greet",
  ].join("\n");
  const folder = scratchFolder(t, { "a.m4": text });
  const client = await connect(t, folder);
  await client.hitBreakpoint({ program: "a.m4" }, { path: path.join(folder, "a.m4"), line: 2 });
  await client.setBreakpointsRequest({ source: { path: path.join(folder, "a.m4") }, breakpoints: [] });
  await client.setFunctionBreakpointsRequest({ breakpoints: [{ name: "greet", condition: "1=Bob" }] });
  assert.equal(await move(client, "continue"), "function breakpoint: greet <Bob> at a.m4:3");
  assert.equal(await evaluate(client, "len(`$1')"), "3");
  assert.equal(await move(client, "next"), "step: greet <Bob>  (gave Hello, Bob!) at a.m4:3");

  const { dataId } = (await client.dataBreakpointInfoRequest({ name: "greet" })).body;
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });
  assert.match(await move(client, "continue"), /^data breakpoint: define <greet>.* at a.m4:4$/);
  await client.continueRequest(THREAD);
  assert.match(await move(client, "pause"), /^pause: greet/);
  assert.equal(client.output.stdout, "from the shell\nHello, Ann! Hello, Bob!\n");
});

test("the 903: registers, labelled words and a subroutine", async (t) => {
  const folder = scratchFolder(t);
  const program = path.join(folder, "scripts/lowl/factors.lwl");
  const client = await connect(t, folder);
  await client.hitBreakpoint({ program }, { path: program, line: 13 });
  await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [{ line: 48 }] });
  assert.match(await move(client, "continue"), /^pause: /);
  await Promise.all([client.assertStoppedLocation("breakpoint", { line: 48 }), evaluate(client, "91")]);
  const { Registers, "Labelled words": words } = await variables(client);
  assert.deepEqual(Object.keys(Registers), ["A", "Q", "B", "S"]);
  assert.equal(words.NUMBER, "91  &000133");

  assert.match(await move(client, "stepIn"), /^step: .* at factors.lwl:48$/);
  assert.equal(await evaluate(client, "A", "hover"), "91");
  assert.match(await move(client, "stepBack"), /at factors.lwl:48$/);
  await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [] });
  await move(client, "continue");
  assert.equal(await runToEnd(client), 0);
  assert.equal(client.output.stdout, "Number? 91 = 7 x 13\nNumber? \n");
});
