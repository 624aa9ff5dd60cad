// The words that were assembled from the output.

import { byId, element } from "./dom.js";
import { RangeSet } from "./ranges.js";
import { NONE } from "./run.js";
import { VirtualList } from "./virtual-list.js";
import { count, oneLine } from "./wording.js";
/** @import { State } from "./state.js" */

export class ProgramPane {
  #list = new VirtualList(byId("word-rows"), {
    draw: (word) => this.#drawRow(word),
    pick: (word) => this.state.choose({ kind: "output", range: this.#rangeOf(word), word }, this),
  });

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    this.words = state.run.data.words;
    byId("program-note").textContent = count(this.words.length, "word");
    this.#list.setLength(this.words.length);
    state.onChange((chooser) => {
      const { mainOutput, output } = state.lights;
      const main = new RangeSet(chooser === this ? [] : output.ranges.slice(mainOutput, mainOutput + 1));
      const first = this.words.findIndex((_, word) => main.overlaps(this.#rangeOf(word)));
      if (first !== NONE) this.#list.reveal((this.#list.cursor = first));
      this.#list.draw();
    });
  }

  /** @param {number} word */
  #rangeOf(word) {
    const [start, end] = this.words[word].output;
    return { start, end };
  }

  /** @param {number} word */
  #drawRow(word) {
    const { address, octal, meaning, label } = this.words[word];
    return element(
      "div",
      this.state.lights.output.overlaps(this.#rangeOf(word)) ? "lit" : "",
      element("span", "number", address),
      element("span", "muted", `${octal}  `),
      `${meaning.padEnd(8)} `,
      element("span", "name", oneLine(label)),
    );
  }
}
