import * as columns from "./case-columns.js";
import { overrideOf, setOverride } from "./case-edits.js";
import { CaseForm } from "./case-form.js";
import { cell, idOf, markFaults } from "./cells.js";
import { actions, button, card, field, fill, h, list, note } from "./dom.js";
import { inPlainWords } from "./questions.js";

/** @typedef {import("./cells.js").Column} Column */
/** @typedef {import("./cells.js").Row} Row */

const { CONTRIBUTION, COST, FILM, FLOWS, NAME, PRICES, SIDES } = columns;

/**
 * A case as tables to type in. It changes the case that it is given, and leaves judging it to the server. What a simple
 * case does without is folded away until a case uses it.
 */
export class CaseEditor {
  element = h("div");
  #period = 0;

  /** @type {Fault[]} */
  #faults = [];

  #form;

  /** @param {Case} plant @param {() => void} changed @param {"all" | "ranges"} part */
  constructor(plant, changed, part = "all") {
    this.plant = plant;
    this.changed = changed;
    this.part = part;
    plant.meanTemperatureDifference ??= "log";
    this.#form = new CaseForm(plant, {
      changed: () => this.changed(),
      restructured: () => this.#restructured(),
      renamed: () => this.#renamed(),
      reveal: (place) => this.reveal(place),
    });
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

  /** Brings a fault's cell into view, in whichever period or fold it is. @param {string} place */
  reveal(place) {
    this.#period = Number(/^periods\[(\d+)\]/.exec(place)?.[1] ?? this.#period);
    this.#draw();
    const control = document.getElementById(idOf(place)) ?? this.element.querySelector(`[id^="${idOf(place)}"]`);
    control?.closest("details")?.setAttribute("open", "");
    if (control instanceof HTMLElement) control.focus();
    control?.scrollIntoView({ block: "center" });
  }

  get #degrees() {
    return { C: " °C", K: " K" }[String(this.plant.temperatureUnit)] ?? "";
  }

  get #temperatures() {
    return [
      { field: "supply", label: `Supply${this.#degrees}` },
      { field: "target", label: `Target${this.#degrees}` },
    ];
  }

  #draw() {
    const [streamFolds, utilityFold, ...rest] = this.#referring();
    fill(
      this.element,
      this.part === "ranges"
        ? this.#ranges()
        : [this.#basis(), this.#streams(streamFolds), this.#utilities(utilityFold), ...rest],
    );
    markFaults(this.element, this.#faults);
  }

  /** The sections that show the names of streams and utilities. */
  #referring() {
    return [
      this.#streamFolds(),
      this.#utilityFold(),
      h("div", { id: "money", className: "pair" }, this.#costs(), this.#rules()),
      h("div", { id: "modes" }, this.#periods(), h("div", { className: "pair" }, this.#ranges(), this.#existing())),
    ];
  }

  #restructured() {
    this.#faults = [];
    this.#draw();
    this.changed();
  }

  /** Only what shows names is drawn again, so that the click or key that ended the edit still lands. */
  #renamed() {
    for (const section of this.#referring()) document.getElementById(section.id)?.replaceWith(section);
    this.changed();
  }

  #basis() {
    const { assumptions = [], areaMargin } = this.plant;
    const accept = () => {
      this.plant.assumptions = undefined;
      this.#restructured();
    };
    return card(
      "Case",
      this.#form.fields(this.#form.whole, columns.BASIS),
      this.#form.fold(
        "Piping, mean difference and margin",
        areaMargin,
        this.#form.fields(this.#form.whole, columns.MODEL),
      ),
      assumptions.length > 0 &&
        this.#form.fold(
          "Check what was assumed",
          true,
          list(assumptions.map(inPlainWords)),
          actions(button("Clear this list", accept), note("Until then, every result repeats it.")),
        ),
    );
  }

  /** @param {HTMLElement} folds */
  #streams(folds) {
    /** @type {Column[]} */
    const usual = [
      NAME,
      ...this.#temperatures,
      ...FLOWS,
      FILM,
      { field: "kind", label: "Kind", type: [["", "by temperatures"], ...SIDES] },
    ];
    return card(
      "Streams",
      this.#form.list("streams", "stream", usual),
      note(
        "Rows copied from a spreadsheet can be pasted into any table. ",
        "A stream that condenses or boils has its supply equal to its target, a duty and a kind.",
      ),
      folds,
    );
  }

  #streamFolds() {
    const rows = this.#form.rowsOf("streams");
    return h(
      "div",
      { id: "stream-folds" },
      this.#form.fold(
        "Streams that may be vented, or need an approach of their own",
        this.plant.streams.some(({ soft, contribution }) => soft || contribution !== undefined),
        this.#form.table([{ field: "soft", label: "May stop short of its target", type: "flag" }, CONTRIBUTION], rows, {
          heading: "Stream",
        }),
      ),
      this.#form.fold(
        "Streams in segments",
        this.plant.streams.some(({ segments }) => segments),
        note("Segments replace a stream's target, CP and duty. One that ends where it starts condenses or boils."),
        this.#segments(rows, ({ values }) => {
          const first = { to: values.target, cp: values.cp, duty: values.duty };
          Object.assign(values, { target: undefined, cp: undefined, duty: undefined });
          return [first, {}];
        }),
      ),
    );
  }

  /** @param {Row[]} rows Of streams, or of their values in a period. @param {(row: Row) => unknown} begin */
  #segments(rows, begin) {
    const shown = [{ field: "to", label: `To${this.#degrees}` }, ...FLOWS, FILM];

    /** @param {Row} row */
    const cut = (row) => {
      row.values.segments = begin(row);
      row.changed("segments");
      this.#restructured();
      this.reveal(`${row.place}.segments`);
    };
    const plain = rows.filter(({ values }) => !values.segments);
    return [
      ...rows
        .filter(({ values }) => values.segments)
        .map((row) => h("div", {}, h("h3", {}, row.label), this.#form.list("segments", "segment", shown, {}, row))),
      actions(plain.map((row) => button(`Give ${row.label} segments`, () => cut(row)))),
    ];
  }

  /** @param {HTMLElement} fold */
  #utilities(fold) {
    /** @type {Column[]} */
    const usual = [NAME, { field: "kind", label: "Kind", type: SIDES }, ...this.#temperatures, FILM, ...PRICES];
    return card("Utilities", this.#form.list("utilities", "utility", usual, { kind: "hot" }), fold);
  }

  #utilityFold() {
    return h(
      "div",
      { id: "utility-fold" },
      this.#form.fold(
        "CO₂, and approaches of their own",
        this.plant.utilities.some(({ co2, contribution }) => (co2 ?? contribution) !== undefined),
        this.#form.table([{ field: "co2", label: "CO₂ t per MWh" }, CONTRIBUTION], this.#form.rowsOf("utilities"), {
          heading: "Utility",
        }),
      ),
    );
  }

  #costs() {
    const { economics, matchCosts, splitCost } = this.plant;
    const laws = [
      this.#form.part("exchangerCost", "Exchanger"),
      this.#form.part("heaterCost", "Heater"),
      this.#form.part("coolerCost", "Cooler"),
    ];
    return card(
      "Costs",
      this.#form.table(COST, laws, { heading: "Unit" }),
      note(
        "A unit costs fixed + coefficient × area^exponent: a year, or installed if a lifetime is given. ",
        "Empty rows cost as exchangers do.",
      ),
      this.#form.fold(
        "Currency, hours and lifetime",
        economics,
        this.#form.fields(this.#form.part("economics", "the case"), columns.ECONOMICS),
      ),
      this.#form.fold(
        "Costs of certain matches, and of splits",
        matchCosts ?? splitCost,
        this.#form.list("matchCosts", "cost by match", [...this.#form.pair("any"), ...COST]),
        this.#form.fields(this.#form.whole, [{ field: "splitCost", label: "Cost of a branch" }]),
      ),
    );
  }

  #rules() {
    const { forbidden, required, limits } = this.plant;
    return card(
      "Rules",
      this.#form.fold(
        "Forbidden matches",
        forbidden,
        this.#form.list("forbidden", "forbidden match", this.#form.pair()),
      ),
      this.#form.fold("Required matches", required, this.#form.list("required", "required match", this.#form.pair())),
      this.#form.fold("Limits", limits, this.#form.fields(this.#form.part("limits", "the design"), columns.LIMITS)),
    );
  }

  #ranges() {
    const stream = { field: "stream", label: "Stream", type: this.#form.names(this.plant.streams) };
    return card(
      "Uncertain ranges",
      this.#form.list("uncertainty", "range", [stream, ...columns.RANGE], { parameter: "supply" }),
      note("A network must work everywhere within these ranges, around every period."),
    );
  }

  #existing() {
    const { existing } = this.plant;
    const draw = h(
      "a",
      { className: "button", href: "#/today" },
      existing ? "Edit it on the grid" : "Draw it on the grid",
    );
    if (!existing)
      return card(
        "Today's network",
        note("With one, the design is a retrofit. An upload can hold it too."),
        actions(draw),
      );

    const drop = () => {
      if (!confirm("Remove today's network from the case?")) return;
      const limits = /** @type {Fields | undefined} */ (this.plant.limits);
      Object.assign(this.plant, {
        existing: undefined,
        retrofit: undefined,
        limits: limits && { ...limits, changes: undefined },
      });
      this.#restructured();
    };
    const rows = existing.exchangers.map((values, index) => ({
      place: `existing.exchangers[${index}]`,
      label: `${values.name}: ${values.hot} to ${values.cold}`,
      values,
      hints: { area: "unlimited" },
      changed: () => this.changed(),
    }));
    const terms = { ...this.#form.part("retrofit", "the retrofit"), hints: { moveCost: "no moves" } };
    return card(
      "Today's network",
      this.#form.table(columns.EXISTING, rows, { heading: "Exchanger" }),
      actions(draw, button("Remove today's network", drop)),
      this.#form.fields(terms, columns.RETROFIT),
      this.#form.table(COST, [this.#form.part("addedAreaCost", "Added area", terms)], { heading: "Cost of" }),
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
      if (periods.length === 0) this.plant.periods = undefined;
      this.#restructured();
    };
    return card(
      "Periods",
      periods.length > 0 ? this.#shownPeriod(periods) : note("The plant has one mode, with the streams above."),
      actions(
        button("Add a period", add, { id: "add-period" }),
        periods.length > 0 && button("Remove this period", remove, { id: "remove-period" }),
      ),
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

    /** @param {"streams" | "utilities"} key @returns {Row[]} */
    const overrides = (key) =>
      this.plant[key]
        .filter((usual) => this.#form.nameOf(usual))
        .map((usual) => {
          const name = this.#form.nameOf(usual);
          const values = overrideOf(period, key, name);
          const changed = () => {
            setOverride(period, key, name, values);
            this.changed();
          };
          return {
            place: `${place}.${key}.${name}`,
            label: `${name} in the period`,
            heading: name,
            values,
            hints: { ...usual, flow: 1 },
            changed,
          };
        });
    const streams = overrides("streams");
    const segmented = streams.filter(({ hints, values }) => hints?.segments ?? values.segments);
    return [
      h(
        "div",
        { className: "fields" },
        field("Period shown", chooser),
        field("Name", cell(own, NAME)),
        field("Weight, such as its hours", cell(own, { field: "weight", label: "Weight" })),
      ),
      this.#form.table([...this.#temperatures, ...FLOWS, FILM, { field: "flow", label: "Flow factor" }], streams, {
        heading: "Stream",
      }),
      note("Fill in what differs in this period. A flow factor of 0 turns a stream off."),
      this.#form.fold(
        "Prices in this period",
        period.utilities,
        this.#form.table(PRICES, overrides("utilities"), { heading: "Utility" }),
      ),
      segmented.length > 0 &&
        this.#form.fold(
          "Segments in this period",
          segmented.some(({ values }) => values.segments),
          this.#segments(segmented, ({ hints }) => structuredClone(hints?.segments)),
        ),
    ];
  }
}
