import { ApiError, json } from "./api.js";
import { forget, isEmpty, isTaken, NAMED, rename, sidesOf } from "./case-edits.js";
import { cell, editableTable } from "./cells.js";
import { actions, button, field, folded, h, list, messageOf } from "./dom.js";
import { count } from "./format.js";
import { fillList, fillRows } from "./paste.js";
import { withoutFlags } from "./questions.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("./cells.js").Column} Column */
/** @typedef {import("./cells.js").Row} Row */

/**
 * What the page does after an edit.
 * @typedef {object} View
 * @property {(...words: (Child | Child[])[]) => void} restructured Rows or headings are new, as these words tell.
 * @property {() => void} renamed A stream, utility, heat pump or loop has a new name.
 * @property {(place: string) => void} reveal A new row is to be typed in.
 * @property {(...words: (Child | Child[])[]) => void} say
 */

/**
 * Where cells were pasted, and what takes their rows.
 * @typedef {{shown: Column[], further: Column[], left: number, take: (rows: Fields[]) => string[]}} PasteTarget
 */

/** @typedef {{values: Fields, words: string, field?: string}} Made A new row, what to say, and where to type. */

/**
 * @typedef {object} ListOptions
 * @property {Fields[]} [fresh] What its button adds.
 * @property {() => Promise<Made>} [make] The same, where the server has to be asked.
 * @property {Row} [parent]
 * @property {Fields} [hints]
 * @property {[from: number, to: number]} [page] The rows to draw, of a long list.
 * @property {Column[]} [further] Columns of the same rows in other tables, which pasted headings may name.
 * @property {(values: Fields, field: string) => void} [changed]
 */

/** What a cost law of a case file has unless it says otherwise. */
export const USUAL_LAW = { type: "counter-current", minCorrection: 0.75 };

/** Makes the tables, fields and folds that write into a case, and keeps the names within the case in step. */
export class CaseForm {
  #view;

  /** @type {Map<string, boolean>} By title, the folds that the reader has opened or closed. */
  #folds = new Map();

  /** @param {Case} plant @param {View} view */
  constructor(plant, view) {
    this.plant = plant;
    this.#view = view;
  }

  /** @param {string} title @param {unknown} isUsed @param {(Child | Child[])[]} content */
  fold(title, isUsed, ...content) {
    const fold = folded(title, this.#folds.get(title) ?? Boolean(isUsed), ...content);
    fold.firstChild?.addEventListener("click", () => this.#folds.set(title, !fold.open));
    fold.addEventListener("focusin", () => fold.open && this.#folds.set(title, true));
    return fold;
  }

  /** @param {Column[]} shown @param {Row[]} rows @param {string} heading @param {Column[]} further As of a list. */
  table(shown, rows, heading, further = []) {
    const named = [{ field: "name", label: heading }, ...shown];
    return editableTable(shown, rows, heading, (text, top, left) =>
      this.#paste(text, { shown: named, further, left: left + 1, take: (read) => fillRows(rows, top, read) }),
    );
  }

  /**
   * A cost law. One that is begun here has no type until the reader chooses it, since the type changes every area.
   * @param {string} key @param {string} label
   * @returns {Row}
   */
  law(key, label) {
    const row = this.part(key, label);
    let asks = isEmpty(row.values);

    /** @param {string} field */
    const changed = (field) => {
      asks ||= field === "type";
      if (isEmpty({ ...row.values, type: row.values.type || undefined })) delete row.values.type;
      else if (asks) row.values.type ??= "";
      row.changed?.(field);
    };
    return { ...row, changed, hints: { ...USUAL_LAW, ...(asks && { type: "" }) } };
  }

  /** @param {Row} row @param {Column[]} shown */
  fields(row, shown) {
    return h("div", { className: "fields" }, ...shown.map((column) => field(column.label, cell(row, column))));
  }

  /**
   * An object within the case, which is there only while it has a value.
   * @param {string} key @param {string} label @param {Row} parent
   * @returns {Row}
   */
  part(key, label, parent = this.whole) {
    const values = /** @type {Fields} */ (parent.values[key] ?? {});
    const changed = () => {
      parent.values[key] = isEmpty(values) ? undefined : values;
      parent.changed?.(key);
    };
    return { place: parent.place ? `${parent.place}.${key}` : key, label, values, changed };
  }

  /** @returns {Row} */
  get whole() {
    return {
      place: "",
      label: "the case",
      values: this.plant,
      hints: { stages: "automatic", meanTemperatureDifference: "log" },
      changed: (name) => name === "temperatureUnit" && this.#view.restructured(),
    };
  }

  /**
   * A list within the case, which is there only while it has an entry.
   * @param {string} key @param {string} noun @param {Column[]} shown @param {ListOptions} options
   */
  list(key, noun, shown, options = {}) {
    const { fresh = [{}], parent = this.whole, hints, page = [0, Infinity], further = [], changed, make } = options;
    const items = /** @type {Fields[]} */ (parent.values[key] ?? []);
    const isNamed = !parent.place && NAMED.some((named) => named === key);
    const place = parent.place ? `${parent.place}.${key}` : key;
    const store = () => {
      parent.values[key] = items.length > 0 || key === "streams" || key === "utilities" ? items : undefined;
      parent.changed?.(key);
    };

    /** @param {Fields} values @param {number} index @returns {Row} */
    const rowOf = (values, index) => ({
      place: `${place}[${index}]`,
      label: `${noun} ${index + 1}${parent.place && ` of ${parent.label}`}`,
      values,
      hints: values.segments ? { target: "in segments" } : hints,
      changed: (name, last, first) =>
        isNamed && name === "name" ? this.#renamed(values, last, first) : changed?.(values, name),
      remove: () => {
        items.splice(index, 1);
        store();
        this.#view.restructured(isNamed ? forget(this.plant, values) : `Removed the ${noun}.`);
      },
    });
    const add = async () => {
      const { plant } = this;
      const made = make && (await make());

      // Another case may have been opened meanwhile.
      if (plant !== this.plant) return;
      items.push(...(made ? [made.values] : fresh));
      store();
      this.#view.restructured(made?.words);
      this.#view.reveal(`${place}[${items.length - 1}]${made?.field ? `.${made.field}` : ""}`);
    };
    const rows = items.slice(...page).map((values, index) => rowOf(values, page[0] + index));
    const table = editableTable(shown, rows, undefined, (text, top, left) =>
      this.#paste(text, { shown, further, left, take: (read) => fillList(this.plant, items, page[0] + top, read) }),
    );
    return [table, actions(button(`Add a ${noun}`, add))];
  }

  /** @param {Fields[]} items @param {string} none @returns {[string, string][]} */
  names(items, none = "Choose…") {
    return [["", none], ...items.flatMap(({ name }) => (name ? [/** @type {[string, string]} */ ([name, name])] : []))];
  }

  /** @param {string} [none] @returns {Column[]} */
  pair(none) {
    const type = this.names(sidesOf(this.plant), none);
    return [
      { field: "hot", label: "Hot", type },
      { field: "cold", label: "Cold", type },
    ];
  }

  /** @param {(typeof NAMED)[number]} key @returns {Row[]} */
  rowsOf(key) {
    return (this.plant[key] ?? []).map((values, index) => ({
      place: `${key}[${index}]`,
      label: String(values.name ?? `row ${index + 1}`),
      values,
    }));
  }

  /**
   * The rest of the case follows a name key by key. An empty or repeated one is never taken.
   * @param {Fields} item @param {unknown} last @param {unknown} first
   */
  #renamed(item, last, first) {
    const isRepeated = isTaken(this.plant, item.name, item);
    if (isRepeated) this.#view.say(`There is a ${item.name} already, so this name cannot be taken.`);
    if (isRepeated || item.name === undefined) item.name = first;
    if (last && item.name && !isTaken(this.plant, last, item)) rename(this.plant, String(last), String(item.name));
    this.#view.renamed();
  }

  /** @param {string} text @param {PasteTarget} target @param {string} [mark] The decimal mark, once it is told. */
  async #paste(text, target, mark) {
    const { shown, further, left, take } = target;
    const query = new URLSearchParams({
      fields: [...new Set([...shown, ...further].map((column) => column.field))].join(),
      first: String(left),
      shown: String(shown.length),
      temperatureUnit: String(this.plant.temperatureUnit ?? ""),
      ...(mark && { mark }),
    });
    try {
      /** @type {Pasted} */
      const { rows, notes, temperatureUnit } = await json(`import/cells?${query}`, { method: "POST", body: text });
      const gone = take(rows);
      this.plant.temperatureUnit ??= temperatureUnit ?? undefined;
      this.#view.restructured([`Pasted ${count(rows.length, "row")}.`, ...gone, ...notes].join(" "));
    } catch (error) {
      const faults = error instanceof ApiError ? error.faults : [];
      const again = (/** @type {string} */ word) =>
        button(`They have a decimal ${word}`, () => this.#paste(text, target, word));
      const upload = () => dispatchEvent(new CustomEvent("upload", { detail: new File([text], "pasted.tsv") }));
      this.#view.say(
        h("p", { className: "fault" }, "Nothing was pasted. ", faults.length === 0 && messageOf(error)),
        list(faults.map(({ place, message }) => `${place && `Cell ${place}: `}${withoutFlags(message)}`)),
        actions(
          faults.some(({ flag }) => flag === "--decimal")
            ? [again("point"), again("comma")]
            : shown.some((column) => column.field === "kind") && button("Open them as a file instead", upload),
        ),
      );
    }
  }
}
