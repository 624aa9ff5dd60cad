// A list of rows of one height, of which only those in view are in the document.

import { element, numberAt, onKey } from "./dom.js";
import { clamp } from "./ranges.js";
import { NONE } from "./run.js";

/** As in the style sheet. */
export const ROW_HEIGHT = 20;

/** Browsers cannot lay out much more, so a longer list scrolls by more than a pixel to the pixel. */
const MAX_HEIGHT = 8_000_000;

/**
 * @typedef {object} RowSource
 * @property {(row: number) => HTMLElement} draw
 * @property {(row: number, click?: MouseEvent) => void} pick
 * @property {(first: number, end: number) => void} [prepare] Called before the rows in view are drawn.
 * @property {() => void} [resize]
 */

export class VirtualList {
  length = 0;
  /** The row from which the keys move. */
  cursor = NONE;
  /** A row that is to be revealed once the list is shown. */
  #awaited = NONE;
  #topDrawn = 0;
  #view = element("div", "view");
  #extent = element("div", "extent", this.#view);

  /**
   * @param {HTMLElement} box
   * @param {RowSource} source
   */
  constructor(box, source) {
    this.box = box;
    this.source = source;
    box.tabIndex = 0;
    box.append(this.#extent);
    box.addEventListener("scroll", () => this.top !== this.#topDrawn && this.draw());
    box.addEventListener("click", (event) => {
      const row = numberAt(event, "row");
      // A drag that selects text to copy ends in a click too.
      const isDrag = event.detail === 1 && getSelection()?.isCollapsed === false;
      if (row !== undefined && !isDrag) source.pick((this.cursor = row), event);
    });
    onKey(box, (key) => this.#move(key));
    new ResizeObserver(() => {
      if (box.clientHeight === 0) return;
      source.resize?.();
      this.reveal(this.#awaited);
      this.draw();
    }).observe(box);
  }

  /** @param {number} length */
  setLength(length) {
    this.length = length;
    this.#extent.style.height = `${Math.min(length * ROW_HEIGHT, MAX_HEIGHT)}px`;
  }

  get #scale() {
    const [whole, shown] = [this.length * ROW_HEIGHT, this.box.clientHeight];
    return whole > MAX_HEIGHT ? (whole - shown) / (MAX_HEIGHT - shown) : 1;
  }

  /** The row at the top, with the part of it that has scrolled away. */
  get top() {
    return (this.box.scrollTop * this.#scale) / ROW_HEIGHT;
  }

  set top(row) {
    this.box.scrollTop = (row * ROW_HEIGHT) / this.#scale;
  }

  get #rowsInView() {
    return this.box.clientHeight / ROW_HEIGHT;
  }

  /**
   * Scrolls to a row, unless it is in view.
   * @param {number} row
   */
  reveal(row) {
    const [top, rows] = [this.top, this.#rowsInView];
    this.#awaited = rows === 0 ? row : NONE;
    if (row === NONE || (row >= top && row + 1 <= top + rows)) return;
    if (row < top && row >= top - 1) this.top = row;
    else if (row > top && row <= top + rows + 1) this.top = Math.ceil(row + 1 - rows);
    else this.top = row - Math.floor(rows / 3);
  }

  /**
   * Picks a row as a click would, and shows it.
   * @param {number} row
   */
  pick(row) {
    if (this.length === 0) return;
    this.cursor = clamp(row, 0, this.length - 1);
    this.reveal(this.cursor);
    this.source.pick(this.cursor);
    this.draw();
  }

  draw() {
    const { box, top } = this;
    const [first, end] = [Math.floor(top), Math.min(this.length, Math.ceil(top + this.#rowsInView))];
    const viewTop = box.scrollTop - (top - first) * ROW_HEIGHT;
    this.#topDrawn = top;
    this.source.prepare?.(first, end);
    box.removeAttribute("aria-activedescendant");
    const rows = [];
    for (let index = first; index < end; index++) {
      const row = this.source.draw(index);
      row.classList.add("row");
      row.role = box.role === "tree" ? "treeitem" : "option";
      row.dataset.row = String(index);
      row.ariaSelected = String(index === this.cursor);
      if (index === this.cursor) box.setAttribute("aria-activedescendant", (row.id = `${box.id}-${index}`));
      rows.push(row);
    }
    this.#view.style.top = `${viewTop}px`;
    this.#view.replaceChildren(...rows);
  }

  /** @param {string} key */
  #move(key) {
    const page = Math.max(1, Math.floor(this.#rowsInView) - 1);
    /** @type {Record<string, number | undefined>} */
    const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity, Enter: 0 };
    const move = moves[key];
    if (move === undefined) return false;
    const isFirstMove = this.cursor === NONE && Number.isFinite(move);
    this.pick(isFirstMove ? Math.ceil(this.top) : this.cursor + move);
    return true;
  }
}
