// Numbers as people type them, with a decimal point or a decimal comma. Pasted cells are read by the server.

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** With this mark between the thousands, as in 1,234,567.8 or 1.234,5. */
const GROUPED = {
  ",": /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  ".": /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};

/** @param {string} text @param {"." | ","} mark The decimal mark. */
function read(text, mark) {
  const other = mark === "." ? "," : ".";
  const bare = text
    .trim()
    .replace("−", "-")
    .replace(/(?<=\d)[ \u00a0\u202f'](?=\d{3}(\D|$))/g, "");
  if (bare.includes(other) && !GROUPED[other].test(bare)) return null;
  const plain = bare.replaceAll(other, "").replace(mark, ".");
  return PLAIN.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : null;
}

/** What to tell of a number like 1,234, of which a guess could be a thousand times off. @param {string} text */
export const ambiguity = (text) =>
  text.includes(",") && read(text, ".") !== null && read(text, ",") !== null
    ? `Write ${text.replace(",", ".")} or ${text.replace(",", "")}, since this could be either.`
    : undefined;

/** Null for what is no number, or could be two. @param {string} text */
export const numberOf = (text) => (ambiguity(text) ? null : (read(text, ".") ?? read(text, ",")));

/** Spaces or semicolons part the numbers. Where there are none commas do, as in 20,40. @param {string} text */
export function numbersOf(text) {
  const words = text.split(/,?[\s;]+|,$/).filter(Boolean);
  if (words.length === 1 && /^(0,\d+|\d+,(\d|0\d+))$/.test(words[0]))
    throw new Error(`Write ${words[0].replace(",", ".")} or ${words[0].replace(",", " ")}: this could be either.`);
  const numbers = (words.length === 1 ? words[0].split(",") : words).map(numberOf);
  if (numbers.length === 0 || numbers.includes(null)) throw new Error("Give numbers with spaces between them.");
  return numbers;
}
