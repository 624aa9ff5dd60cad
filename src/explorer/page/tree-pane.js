// The calls as a tree.

import { itemsOf, nameOf, resultOf } from "./call-line.js";
import { byId, element, numberAt, onKey } from "./dom.js";
import { Glow } from "./lights.js";
import { clamp, indexAt } from "./ranges.js";
import { NONE } from "./run.js";
import { VirtualList } from "./virtual-list.js";
import { count, numeral } from "./wording.js";
/** @import { State } from "./state.js" */

/** A tree with no more calls than this starts open. */
const MAX_CALLS_ALL_OPEN = 300;

/** The tree opens to show so many of the calls that are lit. */
const MAX_CALLS_REVEALED = 40;

/** In pixels. Deep rows get less, and between them at most this share of the pane. */
const INDENT = 14;
const MAX_INDENT_SHARE = 0.4;

/** A call that is open only for a choice closes again at the next, unless that is made in the tree. */
const Fold = Object.freeze({ closed: 0, open: 1, openForChoice: 2 });

export class TreePane {
  /** @type {number[]} The call on each row. */
  #rows = [];
  #indent = { from: 0, width: INDENT };
  #list = new VirtualList(byId("call-rows"), {
    prepare: (first, end) => this.#fitIndent(first, end),
    draw: (row) => this.#drawRow(this.#rows[row]),
    pick: (row, click) => this.#pick(this.#rows[row], click),
  });

  /** @param {State} state */
  constructor(state) {
    const { callCount, calls, places } = state.run;
    this.state = state;
    this.folds = new Uint8Array(callCount).fill(callCount <= MAX_CALLS_ALL_OPEN ? Fold.open : Fold.closed);
    /** How many recorded calls each stands under. */
    this.depths = new Int32Array(callCount);
    calls.parent.forEach((parent, call) => (this.depths[call] = parent === NONE ? 0 : this.depths[parent] + 1));
    byId("calls-note").textContent = count(callCount, "call");
    this.#layOut();
    // A library may make thousands of definitions before the main file is read.
    this.#list.reveal(this.#rows.findIndex((call) => places.file[calls.calledAt[call]] === 0));
    onKey(this.#list.box, (key) => this.#move(key));
    state.onChange((chooser) => (chooser === this ? this.#list.draw() : this.#revealChoice()));
  }

  #layOut() {
    const { callAfter, callCount } = this.state.run;
    this.#rows = [];
    for (let call = 0; call < callCount; call = this.folds[call] ? call + 1 : callAfter[call]) this.#rows.push(call);
    this.#list.setLength(this.#rows.length);
  }

  #revealChoice() {
    const { lights, run } = this.state;
    const { folds } = this;
    const { parent } = run.calls;
    const list = this.#list;
    if (lights.call !== NONE) {
      const [topCall, part] = [this.#rows[Math.floor(list.top)], list.top % 1];
      this.#settleFolds(Fold.closed);
      for (const call of [lights.call, ...lights.calls.slice(0, MAX_CALLS_REVEALED)]) {
        for (let at = parent[call]; at !== NONE && folds[at] !== Fold.openForChoice; at = parent[at]) {
          folds[at] ||= Fold.openForChoice;
        }
      }
      this.#layOut();
      list.top = indexAt(this.#rows, topCall) + part;
      list.reveal((list.cursor = indexAt(this.#rows, lights.call)));
    }
    list.draw();
  }

  /** @param {number} fold What becomes of the calls that are open for a choice. */
  #settleFolds(fold) {
    for (const call of this.#rows) {
      if (this.folds[call] === Fold.openForChoice) this.folds[call] = fold;
    }
  }

  /**
   * @param {number} call
   * @param {MouseEvent} [click]
   */
  #pick(call, click) {
    this.#settleFolds(Fold.open);
    if (click && (numberAt(click, "toggle") !== undefined || click.detail === 2)) this.#toggle(call);
    else this.state.choose({ kind: "call", call }, this);
  }

  /** @param {number} call */
  #toggle(call) {
    this.folds[call] = this.folds[call] ? Fold.closed : Fold.open;
    this.#layOut();
    this.#list.draw();
  }

  /** @param {string} key */
  #move(key) {
    const list = this.#list;
    if (key !== "ArrowLeft" && key !== "ArrowRight") return false;
    const [call, opens] = [this.#rows[list.cursor], key === "ArrowRight"];
    if (call === undefined) {
      list.pick(Math.ceil(list.top));
      return true;
    }
    const parent = this.state.run.calls.parent[call];
    this.#settleFolds(Fold.open);
    if (this.#hasChildren(call) && Boolean(this.folds[call]) !== opens) this.#toggle(call);
    else if (opens && this.#hasChildren(call)) list.pick(list.cursor + 1);
    else if (!opens && parent !== NONE) list.pick(indexAt(this.#rows, parent));
    return true;
  }

  /** @param {number} call */
  #hasChildren(call) {
    return this.state.run.callAfter[call] > call + 1;
  }

  /**
   * @param {number} first
   * @param {number} end
   */
  #fitIndent(first, end) {
    const depths = this.#rows.slice(first, end).map((call) => this.depths[call]);
    const [least, most] = [Math.min(...depths), Math.max(...depths)];
    const room = this.#list.box.clientWidth * MAX_INDENT_SHARE;
    const from = clamp(most - Math.floor(room / INDENT), 0, least);
    this.#indent = { from, width: Math.min(INDENT, room / (most - from)) };
  }

  /** @param {number} call */
  #drawRow(call) {
    const { lights, run, step } = this.state;
    const [isOpen, hasChildren] = [Boolean(this.folds[call]), this.#hasChildren(call)];
    const [inside, leftOut] = [run.callAfter[call] - call - 1, run.calls.leftOut[call]];
    const toggle = element("span", "toggle");
    const row = element(
      "div",
      "call",
      toggle,
      element("span", "line", nameOf(run, call), ...itemsOf(run, call), resultOf(run, call)),
      hasChildren && !isOpen && element("span", "tally", numeral(inside)),
      leftOut > 0 && element("span", "tally", `${numeral(leftOut)} left out`),
    );
    if (hasChildren) [toggle.dataset.toggle, row.ariaExpanded] = ["1", String(isOpen)];
    row.ariaLevel = String(this.depths[call] + 1);
    row.style.paddingLeft = `${(this.depths[call] - this.#indent.from) * this.#indent.width}px`;
    row.classList.toggle("lit", lights.glow[call] === Glow.lit);
    row.classList.toggle("related", lights.glow[call] === Glow.holdsLit && !isOpen);
    row.classList.toggle("in-progress", run.holds(call, run.steps.call[step]));
    return row;
  }
}
