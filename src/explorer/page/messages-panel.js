// The run's notes, warnings and faults.

import { byId, element, link } from "./dom.js";
import { numeral, printable } from "./wording.js";
/** @import { State } from "./state.js" */

/** @param {State} state */
export function drawMessages(state) {
  const { data, steps } = state.run;
  const blocks = data.messages.map((message) =>
    element(
      "div",
      `message ${message.kind}`,
      link("place", () => state.choose({ kind: "message", message }), `step ${numeral(steps.number[message.step])}`),
      element("pre", "", printable(message.text)),
    ),
  );
  byId("messages").append(...blocks);
}
