// A text as numbered lines, and as the rows into which a pane wraps them.

import { indexAt } from "./ranges.js";

/** As in the style sheet. */
const TAB_COLUMNS = 4;

/** How far back from the edge a row may end, so as to end at a space. */
const MAX_RAGGED_COLUMNS = 16;

export class Lines {
  /** @type {number[] | undefined} */
  #starts;

  /** @param {string} text */
  constructor(text, firstNumber = 1) {
    this.text = text;
    this.firstNumber = firstNumber;
  }

  get starts() {
    if (!this.#starts) {
      this.#starts = this.text ? [0] : [];
      let end = 0;
      while ((end = this.text.indexOf("\n", end) + 1) > 0 && end < this.text.length) this.#starts.push(end);
    }
    return this.#starts;
  }

  /**
   * The line that holds `offset`, with its newline.
   * @param {number} offset
   */
  lineAt(offset) {
    const index = indexAt(this.starts, offset);
    return {
      number: this.firstNumber + index,
      start: this.starts[index] ?? 0,
      end: this.starts[index + 1] ?? this.text.length,
    };
  }

  /**
   * Where each row starts, if a row has so many columns.
   * @param {number} columns
   */
  wrap(columns) {
    const { text } = this;
    const starts = text ? [0] : [];
    let [column, afterSpace] = [0, 0];
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 10) {
        if (at + 1 < text.length) starts.push(at + 1);
        [column, afterSpace] = [0, 0];
        continue;
      }
      const width = widthOf(code, column);
      if (column + width > columns && column > 0) {
        const start = afterSpace > 0 && at - afterSpace <= Math.min(MAX_RAGGED_COLUMNS, columns / 2) ? afterSpace : at;
        starts.push(start);
        [column, afterSpace, at] = [0, 0, start - 1];
        continue;
      }
      column += width;
      if (code === 32) afterSpace = at + 1;
    }
    return starts;
  }
}

/**
 * The second half of a surrogate pair has no width, so no row starts with one.
 * @param {number} code
 * @param {number} column
 */
function widthOf(code, column) {
  if (code === 9) return TAB_COLUMNS - (column % TAB_COLUMNS);
  if (code >= 0xdc00 && code <= 0xdfff) return 0;
  return code >= 0x2e80 || (code >= 0x1100 && code < 0x1160) ? 2 : 1;
}
