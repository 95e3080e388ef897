import { forget, overrideOf, rename, setOverride } from "./case-edits.js";
import { cell, editableTable, idOf, markFaults } from "./cells.js";
import { actions, button, card, field, fill, h, note } from "./dom.js";

/** @typedef {import("./cells.js").Column} Column */
/** @typedef {import("./cells.js").Row} Row */

/** @type {Column} */
const NAME = { field: "name", label: "Name", type: "text" };
const FILM = { field: "h", label: "h kW/(m² K)" };
const FLOWS = [
  { field: "cp", label: "CP kW/K" },
  { field: "duty", label: "or duty kW" },
];
const COST = [
  { field: "fixed", label: "Fixed" },
  { field: "coefficient", label: "Coefficient" },
  { field: "exponent", label: "Exponent" },
];

/** @type {[string, string][]} */
const SIDES = [
  ["hot", "hot"],
  ["cold", "cold"],
];

/** @type {Column[]} */
const BASIS = [
  NAME,
  {
    field: "temperatureUnit",
    label: "Temperature unit",
    type: [
      ["", "Choose…"],
      ["C", "°C"],
      ["K", "K"],
    ],
  },
  { field: "minApproach", label: "Minimum approach (K)" },
  { field: "stages", label: "Stages" },
  {
    field: "meanTemperatureDifference",
    label: "Mean temperature difference",
    type: [
      ["log", "logarithmic"],
      ["chen", "Chen's"],
    ],
  },
];

/** A case as tables to type in. It changes the case that it is given, and leaves judging it to the server. */
export class CaseEditor {
  element = h("div");
  #period = 0;

  /** @type {Fault[]} */
  #faults = [];

  /** @type {WeakMap<Fields, string>} The name by which the rest of the case knows each stream and utility. */
  #knownAs = new WeakMap();

  /** @param {Case} plant @param {() => void} changed */
  constructor(plant, changed) {
    this.plant = plant;
    this.changed = changed;
    plant.meanTemperatureDifference ??= "log";
    for (const item of [...plant.streams, ...plant.utilities]) this.#knownAs.set(item, String(item.name ?? ""));
    this.#draw();
  }

  /** @param {Fault[]} faults */
  showFaults(faults) {
    // A cost that is missing as a whole is marked at its first cell.
    this.#faults = faults.map((fault) =>
      fault.place === "exchangerCost" ? { ...fault, place: "exchangerCost.fixed" } : fault,
    );
    markFaults(this.element, this.#faults);
  }

  /** Brings a fault's cell into view, in whichever period it is. @param {string} place */
  reveal(place) {
    this.#period = Number(/^periods\[(\d+)\]/.exec(place)?.[1] ?? this.#period);
    this.#draw();
    const control = document.getElementById(idOf(place)) ?? this.element.querySelector(`[id^="${idOf(place)}"]`);
    if (control instanceof HTMLElement) control.focus();
    control?.scrollIntoView({ block: "center" });
  }

  /** @returns {Column[]} */
  get #temperatures() {
    const unit = { C: " °C", K: " K" }[String(this.plant.temperatureUnit)] ?? "";
    return [
      { field: "supply", label: `Supply${unit}` },
      { field: "target", label: `Target${unit}` },
    ];
  }

  #draw() {
    /** @type {Row} */
    const basis = {
      place: "",
      label: "the case",
      values: this.plant,
      hints: { stages: "automatic" },
      changed: (name) => (name === "temperatureUnit" ? this.#restructured() : this.changed()),
    };
    /** @type {Column[]} */
    const streams = [
      NAME,
      ...this.#temperatures,
      ...FLOWS,
      FILM,
      { field: "kind", label: "Kind", type: [["", "by temperatures"], ...SIDES] },
    ];
    /** @type {Column[]} */
    const utilities = [
      NAME,
      { field: "kind", label: "Kind", type: SIDES },
      ...this.#temperatures,
      FILM,
      { field: "price", label: "Price per kW and year" },
    ];
    fill(
      this.element,
      card(
        "Case",
        h(
          "div",
          { className: "fields" },
          BASIS.map((column) => field(column.label, cell(basis, column))),
        ),
      ),
      card(
        "Streams",
        this.#list("streams", "stream", streams, {}),
        note("A stream that condenses or boils has its supply equal to its target, a duty and a kind."),
      ),
      card("Utilities", this.#list("utilities", "utility", utilities, { kind: "hot" })),
      h("div", { className: "pair" }, this.#costs(), this.#forbidden()),
      h("div", { className: "pair" }, this.#periods(), this.#ranges()),
    );
    markFaults(this.element, this.#faults);
  }

  #restructured() {
    this.#faults = [];
    this.#draw();
    this.changed();
  }

  /**
   * @param {"streams" | "utilities" | "forbidden" | "uncertainty"} key @param {string} noun
   * @param {Column[]} columns @param {Fields} blank
   */
  #list(key, noun, columns, blank) {
    const items = this.plant[key] ?? [];
    const rows = items.map((values, index) => ({
      place: `${key}[${index}]`,
      label: `${noun} ${index + 1}`,
      values,
      changed: (/** @type {string} */ name) => (name === "name" ? this.#renamed(values) : this.changed()),
      remove: () => {
        items.splice(index, 1);
        if (this.#knownAs.has(values)) forget(this.plant, this.#knownAs.get(values) ?? "");
        this.#restructured();
      },
    }));
    const add = () => {
      this.plant[key] = [...items, { ...blank }];
      this.#restructured();
      this.reveal(`${key}[${items.length}]`);
    };
    return [editableTable(columns, rows), actions(button(`Add a ${noun}`, add))];
  }

  /** An empty or repeated name is a fault, and until it is mended the old one stays in use. @param {Fields} item */
  #renamed(item) {
    const name = String(item.name ?? "");
    if (
      name !== "" &&
      ![...this.plant.streams, ...this.plant.utilities].some((other) => this.#knownAs.get(other) === name)
    ) {
      if (this.#knownAs.has(item)) rename(this.plant, this.#knownAs.get(item) ?? "", name);
      this.#knownAs.set(item, name);
    }

    // Only the tables that show names are drawn again, so that the click or key that ended the edit still lands.
    for (const section of [this.#forbidden(), this.#periods(), this.#ranges()])
      document.getElementById(section.id)?.replaceWith(section);
    this.changed();
  }

  /** @param {Fields[]} items @returns {[string, string][]} */
  #names(items) {
    return items.flatMap((item) => this.#knownAs.get(item) || []).map((name) => [name, name]);
  }

  #costs() {
    /** @type {["exchangerCost" | "heaterCost" | "coolerCost", string][]} */
    const laws = [
      ["exchangerCost", "Exchanger"],
      ["heaterCost", "Heater"],
      ["coolerCost", "Cooler"],
    ];
    const rows = laws.map(([key, label]) => {
      const values = this.plant[key] ?? {};
      const changed = () => {
        this.plant[key] = Object.keys(values).length > 0 ? values : undefined;
        this.changed();
      };
      return { place: key, label, values, changed };
    });
    return card(
      "Costs",
      editableTable(COST, rows, "Unit"),
      note("A unit costs fixed + coefficient × area^exponent a year. Empty rows cost as exchangers do."),
    );
  }

  #forbidden() {
    /** @type {[string, string][]} */
    const type = [["", "Choose…"], ...this.#names([...this.plant.streams, ...this.plant.utilities])];
    const columns = [
      { field: "hot", label: "Hot", type },
      { field: "cold", label: "Cold", type },
    ];
    return Object.assign(card("Forbidden matches", this.#list("forbidden", "forbidden match", columns, {})), {
      id: "forbidden",
    });
  }

  #ranges() {
    /** @type {Column[]} */
    const columns = [
      { field: "stream", label: "Stream", type: [["", "Choose…"], ...this.#names(this.plant.streams)] },
      {
        field: "parameter",
        label: "Of its",
        type: [
          ["supply", "supply (K)"],
          ["cp", "CP (kW/K)"],
        ],
      },
      { field: "minus", label: "Minus" },
      { field: "plus", label: "Plus" },
      { field: "percent", label: "In %", type: "flag" },
    ];
    return Object.assign(
      card(
        "Uncertain ranges",
        this.#list("uncertainty", "range", columns, { parameter: "supply" }),
        note("The network will be proven to work everywhere within these ranges, around every period."),
      ),
      { id: "ranges" },
    );
  }

  #periods() {
    const periods = this.plant.periods ?? [];
    this.#period = Math.max(0, Math.min(this.#period, periods.length - 1));
    const add = () => {
      this.plant.periods = [
        ...(periods.length > 0 ? periods : [{ name: "nominal" }]),
        { name: `period ${Math.max(1, periods.length) + 1}` },
      ];
      this.#period = this.plant.periods.length - 1;
      this.#restructured();
    };
    const remove = () => {
      periods.splice(this.#period, 1);
      this.#restructured();
    };
    return Object.assign(
      card(
        "Periods",
        periods.length > 0 ? this.#shownPeriod(periods) : note("The plant has one mode, with the streams above."),
        actions(
          button("Add a period", add, { id: "add-period" }),
          periods.length > 0 && button("Remove this period", remove, { id: "remove-period" }),
        ),
      ),
      { id: "periods" },
    );
  }

  /** One period at a time, so that ten thousand are as quick as two. @param {Period[]} periods */
  #shownPeriod(periods) {
    const [period, place] = [periods[this.#period], `periods[${this.#period}]`];
    const chooser = h(
      "select",
      { id: "period" },
      periods.map((each) => new Option(String(each.name ?? ""))),
    );
    chooser.selectedIndex = this.#period;
    chooser.onchange = () => {
      this.#period = chooser.selectedIndex;
      this.#draw();
    };
    const own = {
      place,
      label: "the period",
      values: period,
      hints: { weight: 1 },
      changed: () => {
        chooser.options[this.#period].text = String(period.name ?? "");
        this.changed();
      },
    };
    const rows = this.plant.streams
      .filter((stream) => this.#knownAs.get(stream))
      .map((stream) => {
        const name = this.#knownAs.get(stream) ?? "";
        const values = overrideOf(period, name);
        const changed = () => {
          setOverride(period, name, values);
          this.changed();
        };
        return { place: `${place}.streams.${name}`, label: name, values, hints: stream, changed };
      });
    return [
      h(
        "div",
        { className: "fields" },
        field("Period shown", chooser),
        field("Name", cell(own, NAME)),
        field("Weight", cell(own, { field: "weight", label: "Weight" })),
      ),
      editableTable([...this.#temperatures, ...FLOWS, FILM], rows, "Stream"),
      note("Fill in what differs in this period. A CP or duty of 0 turns a stream off."),
    ];
  }
}
