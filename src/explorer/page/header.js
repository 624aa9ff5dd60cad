// The title, the notices under it, and the buttons beside it.

import { byId, byIdAs, element, link } from "./dom.js";
import { NONE } from "./run.js";
import { baseName, oneLine, printable } from "./wording.js";
/** @import { Message } from "./run.js" */
/** @import { State } from "./state.js" */

/**
 * @param {State} state
 * @param {Message | undefined} fault
 * @param {() => void} showFault
 */
export function drawHeader(state, fault, showFault) {
  const { data } = state.run;
  const name = baseName(data.files.at(0)?.name ?? "gpm903");
  document.title = `${name} · gpm903`;
  byId("title").textContent = name;
  byId("summary").textContent = byId("summary").title = printable(data.command);
  byId("about").textContent = `Written by version ${data.version} of ${printable(data.command) || "gpm903"}`;

  const notices = data.leftOut.map((words) => element("p", "notice", `${words[0].toUpperCase()}${words.slice(1)}.`));
  if (fault) {
    const place = state.run.place(fault.place ?? NONE);
    const words = oneLine(fault.title, 200) + (place ? ` at ${state.run.fileLine(place)}` : "");
    const label = fault.kind === "warning" ? "warning: " : "error: ";
    notices.unshift(element("p", "notice fault", link("", showFault, element("b", "", label), words)));
  }
  byId("notices").replaceChildren(...notices);

  byId("show-help").addEventListener("click", showHelp);
  byId("theme").addEventListener("click", () => {
    const { style } = document.documentElement;
    const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    style.colorScheme = isDark ? "light" : "dark";
  });
}

export function showHelp() {
  byIdAs("help", HTMLDialogElement).showModal();
}
