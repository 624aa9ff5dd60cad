// The parts of a line that shows a call.

import { element, link } from "./dom.js";
import { NONE } from "./run.js";
import { count, oneLine } from "./wording.js";
/** @import { Place, Run } from "./run.js" */
/** @import { State } from "./state.js" */

const MAX_ITEMS_ON_LINE = 8;
const MAX_ITEM_LENGTH = 32;
const ROWS_AT_EACH_END = 10;
const MORE_AT_EACH_END = 100;

/**
 * @param {Run} run
 * @param {number} call
 */
export function nameOf(run, call) {
  return element("span", "name", oneLine(run.name(call), 48) || "(no name)");
}

/**
 * @param {Run} run
 * @param {number} call
 */
export function itemsOf(run, call) {
  const items = run.items(call);
  const shown = items.slice(0, MAX_ITEMS_ON_LINE).map((item) => element("span", "item", oneLine(item, MAX_ITEM_LENGTH)));
  if (items.length > shown.length) shown.push(element("span", "muted", " …"));
  return shown;
}

/**
 * @param {Run} run
 * @param {number} call
 */
export function resultOf(run, call) {
  const result = run.calls.result[call];
  return result !== NONE && run.texts[result] !== "" && element("span", "result", oneLine(run.texts[result], 60));
}

/**
 * A link that shows a place in the source.
 * @param {State} state
 * @param {Place | undefined} place
 */
export function placeLink(state, place) {
  return place !== undefined && link("place", () => state.showPlace(place), state.run.fileLine(place));
}

/**
 * Draws a long list by its two ends, with a link between them that draws more.
 * @template Row
 * @param {Row[]} rows
 * @param {(row: Row) => HTMLElement | HTMLElement[]} draw
 * @param {string} noun
 * @returns {HTMLElement[]}
 */
export function drawEnds(rows, draw, noun, atEachEnd = ROWS_AT_EACH_END) {
  if (rows.length < 2 * atEachEnd + 2) return rows.flatMap(draw);
  const middle = rows.slice(atEachEnd, -atEachEnd);
  const showMore = () => {
    const more = drawEnds(middle, draw, noun, MORE_AT_EACH_END);
    gap.replaceWith(...more);
    more[0].querySelector("button")?.focus();
  };
  const gap = element("li", "", link("muted", showMore, `… ${count(middle.length, `more ${noun}`)} …`));
  return [...rows.slice(0, atEachEnd).flatMap(draw), gap, ...rows.slice(-atEachEnd).flatMap(draw)];
}
