// The flame graph: each stack of names, as wide as the steps taken under it. The outermost are at the top.

import { byId, element, numberAt, onKey } from "./dom.js";
import { clamp } from "./ranges.js";
import { NONE } from "./run.js";
import { ROW_HEIGHT } from "./virtual-list.js";
import { count, oneLine } from "./wording.js";
/** @import { State } from "./state.js" */

/** @typedef {{left: number, width: number, row: number}} Box */

/** A box is drawn once a zoom makes it so many pixels wide, and brings it among the first so many rows. */
const MIN_BOX_WIDTH = 3;
const MAX_FLAME_ROWS = 200;
const MIN_LABELLED_WIDTH = 24;
const SHADES = 5;

export class FlamePanel {
  #box = byId("flame-boxes");
  #extent = element("div", "extent");
  /** The node that fills the width, and the chosen one. NONE stands for the whole run. */
  #root = NONE;
  #chosen = NONE;
  /** @type {Map<number, Box>} The nodes that are large enough to draw, in order of row. */
  #boxes = new Map();

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    this.nodes = state.run.data.tables.flame;
    const { parent } = this.nodes;
    /** The children of each node as a linked list. The first is shifted up by one, so that NONE has a row. */
    this.firstChild = new Int32Array(parent.length + 1).fill(NONE);
    this.nextSibling = new Int32Array(parent.length);
    for (let node = parent.length - 1; node >= 0; node--) {
      this.nextSibling[node] = this.firstChild[parent[node] + 1];
      this.firstChild[parent[node] + 1] = node;
    }
    this.totalSteps = this.#childrenOf(NONE).reduce((sum, child) => sum + this.nodes.steps[child], 0);
    this.#box.append(this.#extent);
    new ResizeObserver(() => this.#layOut()).observe(this.#box);
    this.#box.addEventListener("scroll", () => this.#draw());
    this.#box.addEventListener("click", (event) => this.#choose(numberAt(event, "node")));
    this.#box.addEventListener("dblclick", () => this.#zoomIn());
    this.#box.addEventListener("mouseover", (event) => this.#describe(numberAt(event, "node") ?? this.#chosen));
    this.#box.addEventListener("mouseleave", () => this.#describe(this.#chosen));
    byId("zoom-in").addEventListener("click", () => this.#zoomIn());
    byId("zoom-out").addEventListener("click", () => this.#zoomOut());
    onKey(this.#box, (key) => this.#move(key));
    state.onChange((chooser) => {
      if (chooser === this) return;
      this.#chosen = state.run.calls.flame[state.lights.call] ?? NONE;
      this.#mark();
    });
  }

  /**
   * Widest first.
   * @param {number} node
   */
  #childrenOf(node) {
    const { steps } = this.nodes;
    const children = [];
    for (let child = this.firstChild[node + 1]; child !== NONE; child = this.nextSibling[child]) children.push(child);
    return children.sort((a, b) => steps[b] - steps[a]);
  }

  /** @param {number} node */
  #stepsOf(node) {
    return node === NONE ? this.totalSteps : this.nodes.steps[node];
  }

  /** @param {number} node */
  #labelOf(node) {
    return node === NONE ? "the whole run" : oneLine(this.state.run.name(this.nodes.longestCall[node]), 48);
  }

  #layOut() {
    const width = this.#box.clientWidth;
    if (width === 0) return;
    const scale = width / Math.max(1, this.#stepsOf(this.#root));
    let rows = 0;
    // The loop goes on to the boxes that it adds.
    this.#boxes = new Map([[this.#root, { left: 0, width, row: 0 }]]);
    for (let [node, { left, row }] of this.#boxes) {
      rows = row + 1;
      for (const child of rows < MAX_FLAME_ROWS ? this.#childrenOf(node) : []) {
        const width = this.nodes.steps[child] * scale;
        if (width < MIN_BOX_WIDTH) break;
        this.#boxes.set(child, { left, width, row: rows });
        left += width;
      }
    }
    this.#extent.style.height = `${rows * ROW_HEIGHT}px`;
    this.#draw();
  }

  /** Draws the rows that are in view. */
  #draw() {
    const { scrollTop, clientHeight } = this.#box;
    const drawn = [];
    for (const [node, { left, width, row }] of this.#boxes) {
      const top = row * ROW_HEIGHT;
      if (top + ROW_HEIGHT <= scrollTop) continue;
      if (top >= scrollTop + clientHeight) break;
      const label = this.#labelOf(node);
      const shade = [...label].reduce((sum, character) => sum + character.charCodeAt(0), 0) % SHADES;
      const box = element("div", `box shade-${shade}`, width >= MIN_LABELLED_WIDTH && label);
      box.dataset.node = String(node);
      Object.assign(box.style, { left: `${left}px`, width: `${width}px`, top: `${top}px` });
      drawn.push(box);
    }
    this.#extent.replaceChildren(...drawn);
    this.#mark();
  }

  /** Marks the chosen node, or the nearest above it that has a box. */
  #mark() {
    let node = this.#chosen;
    while (node !== NONE && !this.#boxes.has(node)) node = this.nodes.parent[node];
    this.#box.querySelector(".chosen")?.classList.remove("chosen");
    this.#box.querySelector(`[data-node="${node}"]`)?.classList.add("chosen");
    this.#describe(this.#chosen);
  }

  /** @param {number} node */
  #describe(node) {
    const steps = this.#stepsOf(node);
    const share = ((100 * steps) / this.totalSteps).toFixed(1);
    const facts = node === NONE ? "" : ` (${share}%) in ${count(this.nodes.calls[node], "call")}`;
    byId("flame-note").textContent = `${this.#labelOf(node)}: ${count(steps, "step")}${facts}`;
  }

  /** @param {number | undefined} node */
  #choose(node) {
    if (node === undefined) return;
    this.#chosen = node;
    const box = this.#boxes.get(node);
    const top = (box?.row ?? 0) * ROW_HEIGHT;
    if (box) this.#box.scrollTop = clamp(this.#box.scrollTop, top + ROW_HEIGHT - this.#box.clientHeight, top);
    this.#mark();
    this.state.choose(node === NONE ? { kind: "nothing" } : { kind: "call", call: this.nodes.longestCall[node] }, this);
  }

  #zoomIn() {
    this.#root = this.#chosen;
    this.#box.scrollTop = 0;
    this.#layOut();
  }

  #zoomOut() {
    this.#root = this.nodes.parent[this.#root] ?? NONE;
    this.#layOut();
  }

  /** @param {string} key */
  #move(key) {
    const node = this.#chosen;
    const parent = node === NONE ? undefined : this.nodes.parent[node];
    const siblings = parent === undefined ? [] : this.#childrenOf(parent);
    if (key === "ArrowUp") this.#choose(parent);
    else if (key === "ArrowDown") this.#choose(this.#childrenOf(node)[0]);
    else if (key === "ArrowLeft") this.#choose(siblings[siblings.indexOf(node) - 1]);
    else if (key === "ArrowRight") this.#choose(siblings[siblings.indexOf(node) + 1]);
    else if (key === "+" || key === "Enter") this.#zoomIn();
    else if (key === "-" || key === "Backspace") this.#zoomOut();
    else return false;
    return true;
  }
}
