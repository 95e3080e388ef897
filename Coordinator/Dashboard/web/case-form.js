import { forget, isEmpty, rename } from "./case-edits.js";
import { cell, editableTable } from "./cells.js";
import { actions, button, field, folded, h } from "./dom.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("./cells.js").Column} Column */
/** @typedef {import("./cells.js").Row} Row */

/**
 * What the page does after an edit.
 * @typedef {object} View
 * @property {() => void} changed A value is new.
 * @property {() => void} restructured Rows or headings are new.
 * @property {() => void} renamed A stream or utility has a new name.
 * @property {(place: string) => void} reveal A new row is to be typed in.
 */

/** Makes the tables, fields and folds that write into a case, and keeps the names within the case in step. */
export class CaseForm {
  #plant;
  #view;

  /** @type {WeakMap<Fields, string>} The name by which the rest of the case knows each stream and utility. */
  #knownAs = new WeakMap();

  /** @type {Map<string, boolean>} By title, the folds that the reader has opened or closed. */
  #folds = new Map();

  /** @param {Case} plant @param {View} view */
  constructor(plant, view) {
    this.#plant = plant;
    this.#view = view;
    for (const item of [...plant.streams, ...plant.utilities]) this.#knownAs.set(item, String(item.name ?? ""));
  }

  /** Empty until it has had a name of its own. @param {Fields} item A stream or utility. */
  nameOf(item) {
    return this.#knownAs.get(item) ?? "";
  }

  /** @param {string} title @param {unknown} isUsed @param {(Child | Child[])[]} content */
  fold(title, isUsed, ...content) {
    const fold = folded(title, this.#folds.get(title) ?? Boolean(isUsed), ...content);
    fold.firstChild?.addEventListener("click", () => this.#folds.set(title, !fold.open));
    return fold;
  }

  /** @param {Column[]} shown @param {Row[]} rows @param {{heading?: string, grow?: () => Row}} options */
  table(shown, rows, options) {
    return editableTable(shown, rows, { ...options, redraw: () => this.#view.restructured() });
  }

  /** @param {Row} row @param {Column[]} shown */
  fields(row, shown) {
    return h(
      "div",
      { className: "fields" },
      shown.map((column) => field(column.label, cell(row, column))),
    );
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
      parent.changed(key);
    };
    return { place: parent.place ? `${parent.place}.${key}` : key, label, values, changed };
  }

  /** @returns {Row} */
  get whole() {
    return {
      place: "",
      label: "the case",
      values: this.#plant,
      hints: { stages: "automatic" },
      changed: (name) => (name === "temperatureUnit" ? this.#view.restructured() : this.#view.changed()),
    };
  }

  /**
   * A list within the case, which is there only while it has an entry.
   * @param {string} key @param {string} noun @param {Column[]} shown @param {Fields} blank @param {Row} parent
   */
  list(key, noun, shown, blank = {}, parent = this.whole) {
    const items = /** @type {Fields[]} */ (parent.values[key] ?? []);
    const isNamed = key === "streams" || key === "utilities";
    const place = parent.place ? `${parent.place}.${key}` : key;
    const store = () => {
      parent.values[key] = items.length > 0 || isNamed ? items : undefined;
      parent.changed(key);
    };

    /** @param {Fields} values @param {number} index @returns {Row} */
    const rowOf = (values, index) => ({
      place: `${place}[${index}]`,
      label: `${noun} ${index + 1}${parent.place && ` of ${parent.label}`}`,
      values,
      hints: values.segments ? { target: "in segments" } : {},
      changed: (name) => (name === "name" ? this.#renamed(values) : this.#view.changed()),
      remove: () => {
        items.splice(index, 1);
        store();
        if (this.#knownAs.has(values)) forget(this.#plant, this.nameOf(values));
        this.#view.restructured();
      },
    });
    const grow = () => {
      const index = items.push({ ...blank }) - 1;
      store();
      return rowOf(items[index], index);
    };
    const add = () => {
      const row = grow();
      this.#view.restructured();
      this.#view.reveal(row.place);
    };
    return [this.table(shown, items.map(rowOf), { grow }), actions(button(`Add a ${noun}`, add))];
  }

  /** An empty or repeated name is a fault, and until it is mended the old one stays in use. @param {Fields} item */
  #renamed(item) {
    // A name that was taken may have become free, as when two are swapped.
    const all = [...this.#plant.streams, ...this.#plant.utilities];
    for (const each of [item, ...all]) {
      const name = String(each.name ?? "");
      if (name === "" || all.some((other) => this.#knownAs.get(other) === name)) continue;
      if (this.#knownAs.has(each)) rename(this.#plant, this.nameOf(each), name);
      this.#knownAs.set(each, name);
    }
    this.#view.renamed();
  }

  /** @param {Fields[]} items @param {string} none @returns {[string, string][]} */
  names(items, none = "Choose…") {
    const names = items.flatMap((item) => this.#knownAs.get(item) || []);
    return [["", none], ...names.map((name) => /** @type {[string, string]} */ ([name, name]))];
  }

  /** @param {string} [none] @returns {Column[]} */
  pair(none) {
    const type = this.names([...this.#plant.streams, ...this.#plant.utilities], none);
    return [
      { field: "hot", label: "Hot", type },
      { field: "cold", label: "Cold", type },
    ];
  }

  /** @param {"streams" | "utilities"} key @returns {Row[]} */
  rowsOf(key) {
    return this.#plant[key].map((values, index) => ({
      place: `${key}[${index}]`,
      label: String(values.name ?? `row ${index + 1}`),
      values,
      changed: () => this.#view.changed(),
    }));
  }
}
