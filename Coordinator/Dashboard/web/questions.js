import { field, folded, h, list } from "./dom.js";
import { ambiguity, numberOf } from "./numbers.js";

/** The import's flags in plain words. One that is not here is asked for by its description. */
const LABELS = new Map([
  ["--min-approach", "Minimum approach (K)"],
  ["--temperature-unit", "Unit of the temperatures"],
  ["--film-coefficient", "Film coefficient, kW/(m² K)"],
  ["--exchanger-cost", "Cost of an exchanger"],
  ["--heater-cost", "Cost of a heater"],
  ["--cooler-cost", "Cost of a cooler"],
  ["--exchanger-type", "Type of the exchangers"],
  ["--hot-utility", "Hot utility"],
  ["--cold-utility", "Cold utility"],
  ["--price", "Price per kW and year"],
  ["--heat-pump", "Cost of a heat pump on offer"],
  ["--tank", "Cost of a tank on offer"],
  ["--power-price", "Price of electricity per MWh"],
  ["--hours-per-year", "Running hours a year"],
  ["--years", "Lifetime in years"],
  ["--interest", "Interest"],
  ["--currency", "Currency"],
  ["--row", "What the row is"],
  ["--stages", "Stages"],
  ["--unit", "Unit"],
  ["--column", "What the column holds"],
  ["--sheet", "Sheet to read"],
  ["--sheets-are", "The stream tables are"],
  ["--missing-streams", "A stream that a period leaves out is"],
  ["--decimal", "Decimal mark"],
  ["--encoding", "Code page of the text"],
  ["--bad-rows", "Rows that cannot be read"],
  ["--off-below", "A stream is off below this part of its usual flow"],
]);

const PARTS = new Map([
  ["PRICE", "price per kW·year"],
  ["H", "its own h, optional"],
]);

/** @typedef {{flag: TableFlag, key?: string, texts: string[]}} Answer With a text for each part of its value. */

/** The numbers that a flag's value is made of, each of which gets a control. None for a simple value. */
const partsOf = (/** @type {TableFlag} */ { value }) => (value.includes(",") ? (value.match(/\w+/g) ?? []) : []);

/** An answer as the command line would have it, with decimal points. None while it lacks a part. */
function valuesOf(/** @type {Answer} */ { flag, key, texts }) {
  if (partsOf(flag).length > 0) {
    const numbers = texts.slice(0, texts.findLastIndex((text) => text.trim()) + 1).map(numberOf);
    const needed = flag.value.split("[")[0].split(",").length;
    return numbers.length < needed || numbers.includes(null) ? [] : [numbers.join()];
  }
  return texts[0]
    .split("\n")
    .filter((line) => line.trim() && !ambiguity(line))
    .map((line) =>
      flag.value === "NAME" ? line : line.replace(/[^=%]+(?=%?$)/, (text) => `${numberOf(text) ?? text}`),
    )
    .map((line) => (key === undefined ? line : `${key}=${line}`));
}

/** What an upload's tables leave open, asked one thing at a time beside the fault that needs it. */
export class Questions {
  /** @type {Map<string, Answer>} By flag and key. */
  #answers = new Map();
  #sent = "[]";

  /** @param {TableFlag[]} flags @param {() => void} answered */
  constructor(flags, answered) {
    this.flags = flags;
    this.answered = answered;
  }

  get #fields() {
    return [...this.#answers.values()].flatMap((answer) => valuesOf(answer).map((value) => [answer.flag.name, value]));
  }

  /** @param {FormData} form */
  addTo(form) {
    this.#sent = JSON.stringify(this.#fields);
    for (const [name, value] of this.#fields) form.append(name, value);
  }

  /**
   * The faults with their questions, then the answers so far, and folded away all else that can be said.
   * @param {Fault[]} faults
   */
  draw(faults) {
    const shown = new Set();

    /** @param {TableFlag | undefined} flag @param {string} [key] */
    const once = (flag, key) => {
      const id = `${flag?.name} ${key ?? ""}`;
      return flag && !shown.has(id) && shown.add(id) && this.#controls(id, flag, key);
    };
    const items = faults.map((fault) => {
      const flag = this.flags.find(({ name }) => name === fault.flag);
      const where = [fault.source.startsWith("--") ? LABELS.get(fault.source) : fault.source, fault.place].filter(
        Boolean,
      );
      const question = once(flag, fault.flagKey);
      return h(
        "div",
        {},
        `${where.join(", ")}: ${flag ? withoutFlags(fault.message) : inPlainWords(fault.message)}`,
        question && h("div", { className: "fields" }, question),
      );
    });
    const given = [...this.#answers.values()].map(({ flag, key }) => once(flag, key));
    const rest = this.flags.map((flag) => once(flag));
    return [
      list(items),
      given.some(Boolean) && h("div", {}, h("h3", {}, "Your answers"), h("div", { className: "fields" }, ...given)),
      folded("Read the tables in another way", false, h("div", { className: "fields" }, ...rest)),
    ];
  }

  /** @param {string} id @param {TableFlag} flag @param {string} [key] */
  #controls(id, flag, key) {
    const parts = partsOf(flag);
    const texts = this.#answers.get(id)?.texts ?? (parts.length > 0 ? parts.map(() => "") : [""]);
    const form = flag.value.toLowerCase();
    return texts.map((value, at) => {
      const control = /^[\w|]+\|\w+$/.test(flag.value)
        ? h("select", {}, new Option("Choose…", ""), ...flag.value.split("|").map((word) => new Option(word)))
        : flag.repeats && key === undefined && parts.length === 0
          ? h("textarea", { rows: 2, placeholder: `${form}, one a line` })
          : h("input");
      Object.assign(control, { id: `answer:${id}:${at}`, title: flag.description, value });
      const fault = h("p", { className: "fault" });

      // What is typed is kept at once, since another answer's outcome may draw this control anew.
      control.oninput = () => {
        const text = (texts[at] = control.value);
        if (texts.some((each) => each.trim())) this.#answers.set(id, { flag, key, texts });
        else this.#answers.delete(id);
        fault.textContent = ambiguity(text) ?? (parts[at] && text && numberOf(text) === null ? "Give one number." : "");
      };
      const send = () => control.isConnected && this.#sent !== JSON.stringify(this.#fields) && this.answered();
      control.onchange = control.onblur = send;
      const detail = key ?? PARTS.get(parts[at]) ?? parts[at]?.toLowerCase();
      return field([LABELS.get(flag.name) ?? flag.description, detail].filter(Boolean).join(": "), control, fault);
    });
  }
}

/** A message with the names that this page gives to the command line's flags. @param {string} message */
export const inPlainWords = (message) =>
  message.replace(/--[a-z-]+/g, (flag) => (LABELS.has(flag) ? `“${LABELS.get(flag)}”` : flag));

/** A message without its advice for the command line, since the question stands beside it. @param {string} message */
export const withoutFlags = (message) =>
  message
    .split(/(?<=\.) (?=[A-Z-])/)
    .map((sentence) => sentence.replace(/,? or [^,]*--[a-z].*$/, "."))
    .filter((sentence, index) => index === 0 || !/--[a-z]/.test(sentence))
    .map(inPlainWords)
    .join(" ");
