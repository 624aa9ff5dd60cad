// The flame graph: each stack of names, as wide as the steps taken under it. The outermost are at the top.

import { byId, element, numberAt, onKey } from "./dom.js";
import { NONE } from "./run.js";
import { ROW_HEIGHT } from "./virtual-list.js";
import { count, oneLine } from "./wording.js";
/** @import { State } from "./state.js" */

/** A box is drawn once a zoom makes it so many pixels wide, and brings it among the first so many. */
const MIN_BOX_WIDTH = 3;
const MAX_BOXES = 2500;
const MIN_LABELLED_WIDTH = 24;
const SHADES = 5;

export class FlamePanel {
  #box = byId("flame-boxes");
  /** The node that fills the width, and the chosen one. NONE stands for the whole run. */
  #root = NONE;
  #chosen = NONE;
  /** @type {Map<number, number[]> | undefined} */
  #children;
  /** @type {Map<number, HTMLElement>} */
  #drawn = new Map();

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    this.nodes = state.run.data.tables.flame;
    new ResizeObserver(() => this.#draw()).observe(this.#box);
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
    const { parent, steps } = this.nodes;
    this.#children ??= Map.groupBy(parent.keys(), (child) => parent[child]);
    return this.#children.get(node)?.sort((a, b) => steps[b] - steps[a]) ?? [];
  }

  /** @param {number} node */
  #stepsOf(node) {
    const { steps } = this.nodes;
    return node === NONE ? this.#childrenOf(NONE).reduce((sum, child) => sum + steps[child], 0) : steps[node];
  }

  /** @param {number} node */
  #labelOf(node) {
    return node === NONE ? "the whole run" : oneLine(this.state.run.name(this.nodes.longestCall[node]), 48);
  }

  #draw() {
    const width = this.#box.clientWidth;
    if (width === 0) return;
    const scale = width / Math.max(1, this.#stepsOf(this.#root));
    const queue = [{ node: this.#root, left: 0, width, row: 0 }];
    this.#drawn.clear();
    for (const { node, left, width, row } of queue) {
      const label = this.#labelOf(node);
      const shade = [...label].reduce((sum, character) => sum + character.charCodeAt(0), 0) % SHADES;
      const box = element("div", `box shade-${shade}`, width >= MIN_LABELLED_WIDTH && label);
      box.dataset.node = String(node);
      Object.assign(box.style, { left: `${left}px`, width: `${width}px`, top: `${row * ROW_HEIGHT}px` });
      this.#drawn.set(node, box);
      let next = left;
      for (const child of this.#childrenOf(node)) {
        const width = this.nodes.steps[child] * scale;
        if (width < MIN_BOX_WIDTH || queue.length === MAX_BOXES) break;
        queue.push({ node: child, left: next, width, row: row + 1 });
        next += width;
      }
    }
    this.#box.replaceChildren(...this.#drawn.values());
    this.#mark();
  }

  /** Marks the chosen node, or the nearest above it that is drawn. */
  #mark() {
    if (this.#drawn.size === 0) return undefined;
    let node = this.#chosen;
    while (node !== NONE && !this.#drawn.has(node)) node = this.nodes.parent[node];
    this.#box.querySelector(".chosen")?.classList.remove("chosen");
    this.#drawn.get(node)?.classList.add("chosen");
    this.#describe(this.#chosen);
    return this.#drawn.get(node);
  }

  /** @param {number} node */
  #describe(node) {
    const steps = this.#stepsOf(node);
    const share = ((100 * steps) / this.#stepsOf(NONE)).toFixed(1);
    const facts = node === NONE ? "" : ` (${share}%) in ${count(this.nodes.calls[node], "call")}`;
    byId("flame-note").textContent = `${this.#labelOf(node)}: ${count(steps, "step")}${facts}`;
  }

  /** @param {number | undefined} node */
  #choose(node) {
    if (node === undefined) return;
    this.#chosen = node;
    this.#mark()?.scrollIntoView({ block: "nearest" });
    this.state.choose(node === NONE ? { kind: "nothing" } : { kind: "call", call: this.nodes.longestCall[node] }, this);
  }

  #zoomIn() {
    this.#root = this.#chosen;
    this.#draw();
    this.#box.scrollTop = 0;
  }

  #zoomOut() {
    this.#root = this.nodes.parent[this.#root] ?? NONE;
    this.#draw();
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
