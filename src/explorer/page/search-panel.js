// Searching the calls, the output and the source.

import { itemsOf, nameOf } from "./call-line.js";
import { byId, byIdAs, element, onKey } from "./dom.js";
import { NONE } from "./run.js";
import { VirtualList } from "./virtual-list.js";
import { count, numeral, oneLine } from "./wording.js";
/** @import { Lines } from "./lines.js" */
/** @import { TextRange } from "./ranges.js" */
/** @import { Run } from "./run.js" */
/** @import { State } from "./state.js" */

/** @typedef {{call: number} | {file: number, range: TextRange}} Match The output's file is NONE. */

/** Of each kind. */
const MAX_MATCHES = 2000;
const CONTEXT_BEFORE = 30;
const CONTEXT_AFTER = 200;

export class SearchPanel {
  /** @type {Match[]} */
  #matches = [];
  #list = new VirtualList(byId("match-rows"), {
    draw: (row) => this.#drawRow(this.#matches[row]),
    pick: (row) => this.#choose(this.#matches[row]),
  });

  /**
   * @param {State} state
   * @param {() => void} show Brings the panel into view.
   */
  constructor(state, show) {
    this.state = state;
    const query = byIdAs("query", HTMLInputElement);
    query.addEventListener("input", () => {
      show();
      this.#search(query.value);
    });
    onKey(query, (key, event) => {
      if (key !== "Enter" && key !== "ArrowDown" && key !== "ArrowUp") return false;
      const list = this.#list;
      const goesBack = key === "ArrowUp" || event.shiftKey;
      show();
      list.pick((goesBack ? Math.max(list.cursor, 0) + list.length - 1 : list.cursor + 1) % list.length);
      return true;
    });
    this.#search("");
  }

  /** @param {string} text A capital letter makes case count. */
  #search(text) {
    const { run } = this.state;
    const escaped = text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const pattern = new RegExp(escaped, text === text.toLowerCase() ? "gi" : "g");
    /** @type {[string, Iterable<Match>][]} */
    const kinds = [
      ["the calls", matchingCalls(run, pattern)],
      ["the output", matchingText([[NONE, run.output]], pattern)],
      ["the source", matchingText(run.files.entries(), pattern)],
    ];
    const tallies = [];
    this.#matches = [];
    for (const [where, matches] of text ? kinds : []) {
      let found = 0;
      for (const match of matches) {
        if (++found > MAX_MATCHES) break;
        this.#matches.push(match);
      }
      tallies.push(`${found > MAX_MATCHES ? `the first ${numeral(MAX_MATCHES)}` : numeral(found)} in ${where}`);
    }
    const summary = `${count(this.#matches.length, "match", "matches")}: ${tallies.join(", ")}`;
    byId("search-note").textContent = text ? summary : "Press / to search the calls, the output and the source.";
    this.#list.setLength(this.#matches.length);
    [this.#list.cursor, this.#list.top] = [NONE, 0];
    this.#list.draw();
  }

  /** @param {Match} match */
  #choose(match) {
    const { state } = this;
    if ("call" in match) {
      state.choose({ kind: "call", call: match.call });
    } else if (match.file === NONE) {
      state.choose({ kind: "output", range: match.range });
    } else {
      const { start, end } = state.run.files[match.file].lineAt(match.range.start);
      state.choose({ kind: "line", place: { file: match.file, start, end } });
    }
    this.#list.draw();
  }

  /** @param {Match} match */
  #drawRow(match) {
    const { run } = this.state;
    if ("call" in match) {
      const where = `step ${numeral(run.steps.number[run.stepOf(match.call)])}`;
      const line = element("span", "line", nameOf(run, match.call), ...itemsOf(run, match.call));
      return element("div", "match", element("span", "where", where), line);
    }
    const { file, range } = match;
    const lines = file === NONE ? run.output : run.files[file];
    const { number, start, end } = lines.lineAt(range.start);
    const part = (/** @type {number} */ from, /** @type {number} */ to) =>
      oneLine(lines.text.slice(from, to).toWellFormed().replace(/\n$/, ""), Infinity);
    const line = element(
      "span",
      "line",
      part(Math.max(start, range.start - CONTEXT_BEFORE), range.start).trimStart(),
      element("span", "lit", part(range.start, range.end)),
      part(range.end, Math.min(end, range.end + CONTEXT_AFTER)),
    );
    return element("div", "match", element("span", "where", file === NONE ? `output:${number}` : run.fileLine({ file, ...range })), line);
  }
}

/**
 * The calls whose names match, and then those whose items do.
 * @param {Run} run
 * @param {RegExp} pattern
 */
function* matchingCalls(run, pattern) {
  const isMatch = run.texts.map((text) => text.search(pattern) >= 0);
  const { name, firstItem } = run.calls;
  const items = run.data.tables.items.text;
  for (let call = 0; call < run.callCount; call++) {
    if (isMatch[name[call]]) yield { call };
  }
  for (let call = 0; call < run.callCount; call++) {
    let item = firstItem[call];
    while (item < firstItem[call + 1] && !isMatch[items[item]]) item++;
    if (item < firstItem[call + 1] && !isMatch[name[call]]) yield { call };
  }
}

/**
 * @param {Iterable<[number, Lines]>} files
 * @param {RegExp} pattern
 */
function* matchingText(files, pattern) {
  for (const [file, lines] of files) {
    for (const { index, 0: found } of lines.text.matchAll(pattern)) {
      yield { file, range: { start: index, end: index + found.length } };
    }
  }
}
