// Reads the run, and puts the page together.

import { DetailsPanel } from "./details-panel.js";
import { byId, byIdAs, onKey } from "./dom.js";
import { FlamePanel } from "./flame-panel.js";
import { drawHeader, showHelp } from "./header.js";
import { drawMessages } from "./messages-panel.js";
import { OutputPane } from "./output-pane.js";
import { ProgramPane } from "./program-pane.js";
import { NONE, Run } from "./run.js";
import { SearchPanel } from "./search-panel.js";
import { SourcePane } from "./source-pane.js";
import { StackPanel } from "./stack-panel.js";
import { State } from "./state.js";
import { Stepper } from "./stepper.js";
import { Tabs } from "./tabs.js";
import { TreePane } from "./tree-pane.js";
import { unpack } from "./unpack.js";
/** @import { Message } from "./run.js" */

/** @param {State} state */
function start(state) {
  const { messages, words } = state.run.data;
  const panes = new Tabs("pane-tabs", words.length > 0 ? [] : ["program"]);
  const panels = new Tabs("panel-tabs", messages.length > 0 ? [] : ["messages"]);
  /** @type {Message | undefined} */
  const fault = messages[state.run.data.fault ?? NONE];
  const showFault = () => {
    panels.show("details");
    state.choose(fault ? { kind: "message", message: fault } : { kind: "nothing" });
  };
  drawHeader(state, fault, showFault);
  drawMessages(state);
  panes.show(fault ? "source" : "output");
  panels.show("details");

  const source = new SourcePane(state);
  state.showPlace = (place) => {
    panes.show("source");
    source.visit(place);
  };
  for (const View of [TreePane, ProgramPane, DetailsPanel, StackPanel, FlamePanel]) new View(state);
  new SearchPanel(state, () => panels.show("search"));
  bindKeys(state, new Stepper(state), new OutputPane(state), panes, panels);
  showFault();
}

/**
 * The keys that work wherever the focus is, unless a pane has a use for them.
 * @param {State} state
 * @param {Stepper} stepper
 * @param {OutputPane} output
 * @param {Tabs} panes
 * @param {Tabs} panels
 */
function bindKeys(state, stepper, output, panes, panels) {
  const query = byIdAs("query", HTMLInputElement);
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    s: () => stepper.step(),
    ArrowRight: () => stepper.step(),
    b: () => stepper.back(),
    ArrowLeft: () => stepper.back(),
    n: () => stepper.over(),
    o: () => stepper.out(),
    ",": () => output.showLit(-1),
    ".": () => output.showLit(1),
    1: () => panes.focus("source"),
    2: () => panes.focus("calls"),
    3: () => panes.focus("output"),
    4: () => panes.focus("program"),
    d: () => panels.focus("details"),
    f: () => panels.focus("flame"),
    m: () => panels.focus("messages"),
    "/": () => (query.focus(), query.select()),
    "?": showHelp,
    Escape: () => state.choose({ kind: "nothing" }),
  };
  onKey(document.documentElement, (key, { target }) => {
    if (target === query && key === "Escape") {
      panels.focus("search");
      return true;
    }
    const isTaken = target === query || target instanceof HTMLSelectElement || byIdAs("help", HTMLDialogElement).open;
    const action = isTaken ? undefined : actions[key];
    action?.();
    return action !== undefined;
  });
}

try {
  start(new State(new Run(await unpack(byId("data").textContent ?? ""))));
  document.body.classList.add("ready");
} catch (error) {
  byId("notices").textContent = `The page cannot be shown. It may be damaged, or the browser too old: ${error}`;
}
