// Numbers and the user's text, as they are shown.

const NUMBERS = new Intl.NumberFormat("en");

/** Controls other than tab and newline, and the marks that break or reorder a line. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\u2028-\u202e\u2066-\u2069]/gu;

/** @param {number} number */
export function numeral(number) {
  return NUMBERS.format(number);
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun, plural = `${noun}s`) {
  return `${numeral(number)} ${number === 1 ? noun : plural}`;
}

/**
 * The text with a picture for each control character. No offset changes.
 * @param {string} text
 */
export function printable(text) {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    return code < 32 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

/**
 * @param {string} text
 * @param {number} most How many code units are kept.
 */
export function oneLine(text, most = 120) {
  const kept = text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, "")}…` : text;
  return printable(kept).replaceAll("\n", "↵").replaceAll("\t", "⇥");
}

/**
 * The end of a path, which is what tells it from the others.
 * @param {string} path
 */
export function baseName(path) {
  return oneLine(path.slice(path.lastIndexOf("/") + 1));
}
