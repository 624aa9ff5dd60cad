// A text with line numbers, wrapped to its pane, and coloured by layers.

import { element, numberAt } from "./dom.js";
import { Lines } from "./lines.js";
import { indexAt } from "./ranges.js";
import { NONE } from "./run.js";
import { VirtualList } from "./virtual-list.js";
import { printable } from "./wording.js";
/** @import { RangeSet } from "./ranges.js" */

/** @typedef {(offset: number) => [string, number]} Layer The class of the text at an offset, and where that ends. */

/** What a row has beside its number and its text: the gaps, and a newline. */
const MARGIN_COLUMNS = 4;
const MIN_COLUMNS = 16;

/**
 * @param {RangeSet} ranges
 * @param {string} className
 * @returns {Layer}
 */
export function layerOf(ranges, className) {
  return (offset) => {
    const [isInside, until] = ranges.at(offset);
    return [isInside ? className : "", until];
  };
}

export class TextView {
  /** @type {Layer[]} */
  layers = [];
  #lines = new Lines("");
  /** @type {number[]} */
  #rowStarts = [];
  #columns = 0;
  /** The offsets of the cursor, and of what is to be shown once the pane is. They outlast a change of width. */
  #cursor = NONE;
  #awaited = NONE;

  /**
   * @param {HTMLElement} box
   * @param {(offset: number) => void} pick
   */
  constructor(box, pick) {
    this.list = new VirtualList(box, {
      draw: (row) => this.#drawRow(row),
      pick: (row, click) => pick((this.#cursor = this.#offsetPicked(row, click))),
      resize: () => this.#wrap(),
    });
  }

  /** @param {Lines} lines */
  show(lines) {
    if (lines === this.#lines) return;
    [this.#lines, this.#rowStarts, this.#columns, this.#cursor] = [lines, [], 0, NONE];
    this.list.cursor = NONE;
    this.list.setLength(0);
    this.#wrap();
  }

  /**
   * Puts the cursor at an offset, and scrolls to it.
   * @param {number} offset
   */
  reveal(offset) {
    const isShown = this.list.box.clientHeight > 0;
    [this.#cursor, this.#awaited] = [offset, isShown ? NONE : offset];
    this.list.cursor = indexAt(this.#rowStarts, offset);
    if (isShown) this.list.reveal(this.list.cursor);
  }

  #wrap() {
    const { list } = this;
    if (list.box.clientHeight === 0) return;
    const digits = Math.max(2, String(this.#lines.lineAt(Infinity).number).length);
    const columns = Math.floor(list.box.clientWidth / characterWidth(list.box)) - digits - MARGIN_COLUMNS;
    if (columns !== this.#columns) {
      const topOffset = this.#rowStarts[Math.floor(list.top)] ?? 0;
      this.#columns = columns;
      this.#rowStarts = this.#lines.wrap(Math.max(MIN_COLUMNS, columns));
      list.box.style.setProperty("--digits", String(digits));
      list.setLength(this.#rowStarts.length);
      list.top = indexAt(this.#rowStarts, topOffset);
      if (this.#cursor !== NONE) list.cursor = indexAt(this.#rowStarts, this.#cursor);
    }
    if (this.#awaited !== NONE) this.reveal(this.#awaited);
  }

  /** @param {number} row */
  #endOf(row) {
    return this.#rowStarts[row + 1] ?? this.#lines.text.length;
  }

  /**
   * What was clicked, or else the first visible character of the row.
   * @param {number} row
   * @param {MouseEvent} [click]
   */
  #offsetPicked(row, click) {
    const start = this.#rowStarts[row];
    const indent = this.#lines.text.slice(start, this.#endOf(row)).search(/\S/);
    return (click && numberAt(click, "offset")) ?? start + Math.max(0, indent);
  }

  /** @param {number} row */
  #drawRow(row) {
    const [start, end] = [this.#rowStarts[row], this.#endOf(row)];
    const line = this.#lines.lineAt(start);
    const drawn = element("span", "text-run");
    for (let at = start; at < end; ) {
      const styles = this.layers.map((layer) => layer(at));
      const until = Math.min(end, ...styles.map(([, until]) => until));
      const text = printable(this.#lines.text.slice(at, until)).replace("\n", " ");
      const span = element("span", styles.map(([className]) => className).join(" ").trim(), text);
      span.dataset.offset = String(at);
      drawn.append(span);
      at = until;
    }
    return element("div", "", element("span", "number", line.start === start && String(line.number)), drawn);
  }
}

/** @param {HTMLElement} box */
function characterWidth(box) {
  const sample = element("span", "sample", "0".repeat(100));
  box.append(sample);
  const { width } = sample.getBoundingClientRect();
  sample.remove();
  return width / 100;
}
