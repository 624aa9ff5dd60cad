// Searching sorted offsets, and sets of ranges in a text.

/** @typedef {{start: number, end: number}} TextRange */

/**
 * The first index below `length` that fails `test`, which holds for the earlier ones only.
 * @param {number} length
 * @param {(index: number) => boolean} test
 */
export function partitionPoint(length, test) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The last of some sorted `starts` that is no later than `offset`, or the first.
 * @param {ArrayLike<number>} starts
 * @param {number} offset
 */
export function indexAt(starts, offset) {
  return Math.max(0, partitionPoint(starts.length, (index) => starts[index] <= offset) - 1);
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(value, most));
}

export class RangeSet {
  /** @param {TextRange[]} ranges They may overlap, and be in any order. */
  constructor(ranges = []) {
    /** @type {TextRange[]} */
    this.ranges = [];
    for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
      const last = this.ranges.at(-1);
      if (last && start <= last.end) last.end = Math.max(last.end, end);
      else if (start < end) this.ranges.push({ start, end });
    }
  }

  /**
   * Whether `offset` is in the set, and the offset at which that next changes.
   * @param {number} offset
   * @returns {[boolean, number]}
   */
  at(offset) {
    const next = this.ranges.at(partitionPoint(this.ranges.length, (index) => this.ranges[index].end <= offset));
    if (!next) return [false, Infinity];
    return next.start <= offset ? [true, next.end] : [false, next.start];
  }

  /** @param {TextRange} range */
  overlaps({ start, end }) {
    const [isInside, until] = this.at(start);
    return isInside || until < end;
  }
}
