// The output, in pieces. Those that come after the present step are dim.

import { byId, onKey } from "./dom.js";
import { clamp } from "./ranges.js";
import { TextView, layerOf } from "./text-view.js";
import { count } from "./wording.js";
/** @import { State } from "./state.js" */

export class OutputPane {
  #view = new TextView(byId("output-rows"), (offset) => this.#pick(offset));

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    const { output } = state.run;
    byId("output-note").textContent = count(output.starts.length, "line");
    this.#view.show(output);
    onKey(this.#view.list.box, (key) => this.#move(key));
    state.onChange((chooser) => this.#draw(chooser !== this));
  }

  /** @param {number} offset */
  #pick(offset) {
    const { run } = this.state;
    this.state.choose({ kind: "output", range: run.rangeOf(run.pieceAt(offset)) }, this);
  }

  /** @param {string} key */
  #move(key) {
    const { lights, run } = this.state;
    if ((key !== "ArrowLeft" && key !== "ArrowRight") || run.pieceCount === 0) return false;
    const lit = lights.output.ranges.at(0);
    const offset = lit ? (key === "ArrowLeft" ? lit.start - 1 : lit.end) : 0;
    const { start } = run.rangeOf(run.pieceAt(clamp(offset, 0, run.output.text.length)));
    this.#view.reveal(start);
    this.#pick(start);
    return true;
  }

  /** @param {boolean} reveals */
  #draw(reveals) {
    const { lights, run, step } = this.state;
    this.#view.layers = [
      (offset) => {
        const piece = run.pieceAt(offset);
        return [run.pieces.step[piece] > step ? "piece later" : "piece", run.rangeOf(piece).end];
      },
      layerOf(lights.output, "lit"),
    ];
    const first = lights.output.ranges.at(0);
    if (reveals && first) this.#view.reveal(first.start);
    this.#view.list.draw();
  }
}
