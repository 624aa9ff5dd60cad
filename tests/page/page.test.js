// Clicks and types through pages in Chromium.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { PROJECT } from "../common/project.js";
import { PHONE, explore, launch, open, painted, scratchFolder } from "./browser.js";

const browser = await launch();
after(() => browser.close());

const SHOP = `$DEF,ROW,<?1: ?2>;!
$DEF,TWICE,<?1?1>;!
$ROW,tea,2;
$ROW,milk,$TWICE,3;;
plain words
`;

/** Opens the page of one file. The test fails if the page has an error, or reaches for the network. */
async function visit(context, name, text, { command = [], ...options } = {}) {
  const folder = scratchFolder();
  writeFileSync(join(folder, name), text);
  explore("page.html", [...command, name], folder);
  return visitPage(context, join(folder, "page.html"), options);
}

async function visitPage(context, path, options) {
  const { page, problems } = await open(browser, path, options);
  context.after(async () => {
    await page.close();
    assert.deepEqual(problems, []);
  });
  return page;
}

async function texts(page, selector) {
  await painted(page);
  return page.locator(selector).allTextContents();
}

/** A newline is drawn as a space. */
const lit = async (page, pane) => (await texts(page, `#${pane} .lit`)).join("");
const litCalls = (page) => texts(page, "#calls .lit .name");
const stack = (page) => texts(page, "#stack .name");
const position = (page) => page.locator("#position").textContent();
const click = (page, selector, hasText) => page.locator(selector, { hasText }).first().click();

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

test("a piece of output lights its source and its carriers", async (context) => {
  const page = await visit(context, "shop.gpm", SHOP);
  await click(page, "#output .piece", "3");
  assert.equal(await lit(page, "source"), "3");
  assert.deepEqual(await litCalls(page), ["ROW", "TWICE"]);
  assert.deepEqual(await texts(page, "#details li .words"), ["TWICE was given it in item 1", "ROW was given it in item 2"]);
  await click(page, "#details .link", "TWICE");
  assert.equal(await lit(page, "output"), "33");
});

test("a call lights what it produced, and shows its items", async (context) => {
  const page = await visit(context, "shop.gpm", SHOP);
  await click(page, "#calls .row", "milk");
  assert.equal(await lit(page, "output"), "milk: 33");
  assert.equal(await lit(page, "source"), "$ROW,milk,$TWICE,3;;");
  assert.deepEqual(await texts(page, "#details dd"), ["milk", "33", "milk: 33"]);
});

test("a line of source lights its own text, and that of its calls", async (context) => {
  const page = await visit(context, "shop.gpm", SHOP);
  await click(page, "#source .row", "plain");
  assert.equal(await lit(page, "output"), "plain words ");
  await click(page, "#source .row", "tea");
  assert.equal(await lit(page, "output"), "tea: 2 ");
  assert.deepEqual(await litCalls(page), ["ROW"]);
  await click(page, "#source .row", "$DEF,ROW");
  assert.equal(await lit(page, "output"), ": : ");
  await click(page, "#next-lit");
  assert.deepEqual(await texts(page, "#lit-note"), ["2 of 2 lit"]);
});

test("the keys and the slider step both ways", async (context) => {
  const page = await visit(context, "shop.gpm", SHOP);
  assert.equal(await position(page), "11 of 11: end");
  await page.locator("#slider").fill("7");
  assert.equal(await position(page), "7 of 11: enter TWICE");
  assert.deepEqual(await texts(page, "#stack .line"), ["TWICE3", "ROW collecting its items"]);
  assert.equal((await texts(page, "#output .later")).join(""), "milk: 33 plain words ");
  await press(page, "n");
  assert.equal(await position(page), "8 of 11: leave TWICE");
  await press(page, "o");
  assert.equal(await position(page), "10 of 11: leave ROW");
  await press(page, "b", "b", "s");
  assert.deepEqual(await texts(page, "#stack .item"), ["milk", "33"]);
  await press(page, "Home", "b");
  assert.equal(await position(page), "0 of 11: start");
});

test("every pane works from the keyboard", async (context) => {
  const page = await visit(context, "shop.gpm", SHOP);
  await press(page, "3", "ArrowDown", "ArrowDown");
  assert.equal(await lit(page, "output"), "milk");
  await press(page, "ArrowRight");
  assert.equal(await lit(page, "source"), ": ");
  await press(page, "1", "End");
  assert.equal(await lit(page, "output"), "plain words ");
  await press(page, "2", "End", "ArrowLeft", "ArrowLeft");
  assert.deepEqual(await texts(page, "#calls .name"), ["DEF", "DEF", "ROW", "ROW"]);
  await press(page, "ArrowRight", "ArrowRight");
  assert.deepEqual(await litCalls(page), ["TWICE"]);
  await press(page, "d", "Tab", "Tab", "Enter");
  assert.deepEqual(await texts(page, "#source .visited"), ["$"]);
  await press(page, "Escape", "?");
  assert.deepEqual(await litCalls(page), []);
  assert.ok(await page.locator("#help").isVisible());
});

test("the search finds calls, output and source", async (context) => {
  const page = await visit(context, "shop.gpm", SHOP);
  await press(page, "/");
  await page.keyboard.type("milk");
  assert.deepEqual(await texts(page, "#search .where"), ["step 9", "output:2", "shop.gpm:4"]);
  await press(page, "Enter", "Enter");
  assert.equal(await lit(page, "source"), "milk");
  await page.fill("#query", "?1?(");
  assert.match(await page.locator("#search-note").textContent(), /^0 matches/);
  await press(page, "Enter");
});

test("the flame graph chooses calls, and zooms", async (context) => {
  const page = await visit(context, "shop.gpm", SHOP);
  await press(page, "f");
  assert.deepEqual(await texts(page, ".box"), ["the whole run", "ROW", "DEF", "TWICE"]);
  await press(page, "ArrowDown", "+");
  assert.deepEqual(await texts(page, ".box"), ["ROW", "TWICE"]);
  assert.deepEqual(await texts(page, "#flame-note"), ["ROW: 6 steps (60.0%) in 2 calls"]);
  await click(page, ".box", "TWICE");
  assert.deepEqual(await litCalls(page), ["TWICE"]);
  await click(page, "#zoom-out");
  assert.equal((await texts(page, ".box")).length, 4);
});

test("a run that faults opens at the fault, in the file that has it", async (context) => {
  const path = join(scratchFolder(), "page.html");
  const command = "expand --use core -I lib -D TAX=20 menu.gpm".split(" ");
  assert.equal(explore(path, command, join(PROJECT, "scripts/menu")).status, 1);
  const page = await visitPage(context, path);
  assert.deepEqual(await texts(page, ".notice"), ["error: BAD NUMBER at money.gpm:2"]);
  assert.deepEqual(await texts(page, "#source .faulty"), ["$MUL,?1,$TAX;;"]);
  assert.equal(await position(page), "156 of 156: fault");
  await click(page, "#stack .line", "DRINK");
  assert.equal(await lit(page, "source"), "$DRINK,Tea, Earl Grey,225;");
  assert.equal((await stack(page))[0], "MUL");
});

test("diverted text leads to the step that diverted it, and a warning to its call", async (context) => {
  const page = await visit(context, "a.m4", "define(`f', `[$1]')divert(1)f(late)divert`'early eval(1/0)\n");
  assert.deepEqual(await stack(page), ["eval"]);
  await click(page, "#output .piece", "late");
  assert.deepEqual(await stack(page), ["f"]);
  assert.match(await page.locator("#details").textContent(), /diversion 1 held it, during f/);
  await press(page, "m", "Tab", "Enter");
  assert.equal(await lit(page, "source"), "eval(1/0)");
});

test("a word of a program leads to its SIR and its macro", async (context) => {
  const text = "$USE,sir;$VAR,N;$PROGRAM,<\n$LET,N,N + 7;\n$STOP;>;";
  const page = await visit(context, "a.gpm", text, { command: ["asm", "--expand"] });
  await press(page, "4", "ArrowDown", "ArrowDown");
  assert.equal(await lit(page, "output"), "1 +7");
  assert.ok((await litCalls(page)).includes("LET"));
  assert.match(await lit(page, "source"), /^\$LET,N,N \+ 7;/);
  await click(page, "#calls .name", "STOP");
  assert.match(await lit(page, "program"), /^\d+\s?\d{6} +8 \d+ *$/);
});

test("markup, controls and broken bytes are text", async (context) => {
  const markup = "</script><!--<img src=x onerror=alert(1)>";
  const source = [Buffer.from(`define(\`f', \`$1')f(\`${markup}')\n\0😀`), Buffer.of(0xff), Buffer.from("\u202e\r\nf(end)")];
  const page = await visit(context, "<b>.m4", Buffer.concat(source));
  assert.deepEqual(await texts(page, "#output .text-run"), [`${markup} `, "😀?\ufffd␍ ", "end"]);
  assert.ok((await texts(page, "#source .text-run")).includes("␀😀?\ufffd␍ "));
  await click(page, "#output .piece", "script");
  assert.equal(await lit(page, "source"), markup);
  await click(page, "#output .piece", "end");
  assert.equal(await lit(page, "source"), "end");
  await page.fill("#query", "<img");
  assert.equal(await page.locator("img, b").count(), 0);
  assert.equal(await page.title(), "<b>.m4 · gpm903");
});

test("a very long line is wrapped, and only the rows in view are drawn", async (context) => {
  const page = await visit(context, "a.gpm", `$DEF,F,<?1>;${"😀x".repeat(200_000)}$F,end;`);
  await press(page, "3", "End");
  const rows = await texts(page, "#output .text-run");
  assert.ok(rows.length < 40 && rows.every((row) => row.isWellFormed() && row.length < 100));
  await press(page, "ArrowRight");
  assert.equal(await lit(page, "source"), "end");
});

test("the last of a million lines can be reached", async (context) => {
  const page = await visit(context, "a.gpm", `${"\n".repeat(999_999)}last`);
  await page.locator("#output-rows").evaluate((box) => box.scrollTo(0, box.scrollHeight));
  assert.equal((await texts(page, "#output .row")).at(-1), "1000000last");
});

test("a run that is too deep says what is left out, and keeps the frames at its fault", async (context) => {
  const page = await visit(context, "a.gpm", "$DEF,F,<$F;.>;$F;", { command: ["expand", "--max-steps", "600000"] });
  const [fault, budget] = await texts(page, ".notice");
  assert.match(fault, /STEP LIMIT/);
  assert.match(budget, /^A page has room for 500000 calls: it has all to a depth of 499999, and leaves out \d+\.$/);
  assert.match((await texts(page, "#stack .level"))[0], /^#59999\d$/);
  assert.deepEqual(await litCalls(page), ["F"]);
  const shown = (await stack(page)).length;
  await click(page, "#stack .link", "more frames");
  assert.ok((await stack(page)).length > shown);
  await press(page, "f");
  assert.ok((await texts(page, ".box")).length > 5);
});

test("an empty run has a page that takes every key", async (context) => {
  const page = await visit(context, "a.gpm", "");
  for (const pane of "1234df") await press(page, pane, "ArrowDown", "ArrowRight", "ArrowLeft", "End", "Enter", ".", "n", "o");
  assert.equal(await position(page), "1 of 1: end");
});

test("a phone has one pane at a time, each at the choice", async (context) => {
  const page = await visit(context, "shop.gpm", "filler\n".repeat(200) + SHOP, { viewport: PHONE });
  assert.deepEqual(await page.locator(".pane:visible").evaluateAll((panes) => panes.map((it) => it.id)), ["output"]);
  await page.locator("#output-rows").evaluate((box) => box.scrollTo(0, box.scrollHeight));
  await click(page, "#output .piece", "tea");
  await click(page, "[role=tab]", "Source");
  assert.equal(await lit(page, "source"), "tea");
  await click(page, "[role=tab]", "Stack");
  assert.ok(await page.locator("#stack .name").isVisible());
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
});

test("it follows the system's colours, until the button changes them", async (context) => {
  const page = await visit(context, "shop.gpm", SHOP, { colorScheme: "dark" });
  const red = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]));
  assert.ok((await red()) < 50);
  await click(page, "#theme");
  assert.ok((await red()) > 200);
});
