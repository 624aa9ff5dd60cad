// The calls in progress at the present step, innermost first.

import { drawEnds, itemsOf, nameOf, placeLink, resultOf } from "./call-line.js";
import { byId, element, link, refill } from "./dom.js";
import { NONE } from "./run.js";
import { count } from "./wording.js";
/** @import { State } from "./state.js" */

export class StackPanel {
  #panel = byId("stack");
  #stepDrawn = NONE;

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    state.onChange(() => this.#draw());
  }

  #draw() {
    const { choice, run, step } = this.state;
    if (step !== this.#stepDrawn) {
      const calls = run.outwards(run.steps.call[step]);
      const rows = drawEnds(calls, (call) => this.#drawFrame(call), "frame");
      refill(this.#panel, [rows.length > 0 ? element("ol", "", ...rows) : element("p", "muted", "No call is in progress.")]);
      this.#stepDrawn = step;
    }
    for (const row of this.#panel.querySelectorAll("li")) {
      row.classList.toggle("lit", choice.kind === "call" && row.dataset.call === String(choice.call));
    }
  }

  /** @param {number} call */
  #drawFrame(call) {
    const { state } = this;
    const { run, step } = state;
    const { calledAt, entry, exit, gap, level } = run.calls;
    // The items that are recorded are those that it will have once it is entered.
    const isCollecting = entry[call] === NONE || entry[call] > step;
    const hasItems = !isCollecting || (entry[call] === NONE && step === run.lastStep);
    const line = link(
      "line",
      () => state.choose({ kind: "call", call }, this, step),
      nameOf(run, call),
      ...(hasItems ? itemsOf(run, call) : []),
      isCollecting && element("span", "muted", " collecting its items"),
      exit[call] === step && resultOf(run, call),
    );
    const row = element("li", "", element("span", "level", `#${level[call]}`), line, placeLink(state, run.place(calledAt[call])));
    row.dataset.call = String(call);
    return gap[call] > 0 ? [row, element("li", "muted", `… ${count(gap[call], "frame")} left out …`)] : row;
  }
}
