// The extension's grammars, under the tokenizer that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { PROJECT } from "../common/project.js";

const read = (...names) => readFileSync(path.join(PROJECT, ...names));
const { languages, grammars } = JSON.parse(read("editors/vscode/package.json")).contributes;

await oniguruma.loadWASM(read("node_modules/vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(read("editors/vscode", grammars.find((it) => it.scopeName === scope).path)),
});

/** Gives each token's text with its innermost scope, and how deep the text ends. */
async function tokenize(language, text) {
  const grammar = await registry.loadGrammar(grammars.find((it) => it.language === language).scopeName);
  const tokens = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    tokens.push(...result.tokens.map((it) => [line.slice(it.startIndex, it.endIndex), it.scopes.at(-1)]));
  }
  return { tokens, depth: state.depth };
}

const CASES = [
  ["gpm", "$DEF,ROW,<$CELL,?1;>;", { DEF: "storage", ROW: "entity.name", CELL: "support", "?1": "variable" }],
  ["gpm", "Why?1, so; $A;", { "Why?1, so; ": "source" }],
  ["gpm", "$REM,<\n## > $A;\nprose; more>;$B;", { "## > $A;": "comment", "prose; more": "comment", B: "support" }],
  ["gpm", "$COND,a,<$F,>?1<;>;$G;", { COND: "keyword.control", "?1": "variable", G: "support" }],
  ["sir", "LOOP /4 X+1 (why)\n\\(AB +5", { LOOP: "entity.name", "/4": "keyword", X: "variable", why: "comment", "\\(AB": "string", "+5": "constant" }],
  ["lowl", "[GO1] LAL OF(LCH)\n NB 'so'\n MESS 'NB'", { "[GO1]": "entity.name", LAL: "keyword", "NB 'so'": "comment", "'NB'": "string" }],
  ["gpm903-script", ":# so\n:debug $F,<\n:step\n:expect $x", { ":# so": "comment", F: "support", ":step": "keyword", " $x": "string" }],
];

for (const [language, text, expected] of CASES) {
  test(`${language}: ${JSON.stringify(text)}`, async () => {
    const scopes = new Map((await tokenize(language, text)).tokens);
    for (const [token, scope] of Object.entries(expected)) {
      assert.ok(scopes.get(token)?.startsWith(scope), `${token} is ${scopes.get(token)}, not ${scope}`);
    }
  });
}

test("no library or sample program leaves a call, quote or comment open", async () => {
  const files = ["prelude", "scripts/menu", "scripts/lowl"].flatMap((folder) =>
    readdirSync(path.join(PROJECT, folder), { recursive: true }).map((name) => path.join(folder, name)),
  );
  const languageOf = (file) => languages.find((it) => it.extensions.includes(path.extname(file)));
  const sources = files.filter(languageOf);
  assert.ok(sources.length > 10);
  for (const file of sources) {
    assert.equal((await tokenize(languageOf(file).id, read(file).toString())).depth, 1, file);
  }
});
