import * as columns from "./case-columns.js";
import { overrideOf, setOverride, valueOf } from "./case-edits.js";
import { CaseForm, USUAL_LAW } from "./case-form.js";
import { installed, offersCard } from "./case-offers.js";
import { idOf, markFaults } from "./cells.js";
import { actions, button, card, field, fill, h, list, note } from "./dom.js";
import { remove } from "./network-edits.js";

/** @typedef {import("./cells.js").Column} Column */
/** @typedef {import("./cells.js").Row} Row */

const { CO2, CONTRIBUTION, COST, FILM, FLOWS, FOULING, LOCATION, MAX_DUTY, NAME, PRICES, SIDES } = columns;
const LAW = [...COST, columns.typeColumn("Choose…")];
const PERIODS_ON_A_PAGE = 24;

/** @typedef {[title: string, columns: Column[], note?: string]} Fold Further columns of some rows, folded away. */

/** @param {Fold[]} folds */
const columnsOf = (folds) => folds.flatMap(([, shown]) => shown);

/**
 * A case as tables to type in. It changes the case that it is given, and leaves judging it to the server. What a simple
 * case does without is folded away until a case uses it.
 */
export class CaseEditor {
  element = h("div");

  /** What the last edit did, or why it was not made. */
  notice = h("div", { className: "notice", ariaLive: "polite" });
  #period = 0;

  /** @type {Fault[]} */
  #faults = [];

  #form;

  /**
   * @param {Case} plant @param {"all" | "terms"} part The terms are what bears on a given network.
   * @param {(cell?: string) => void} changed Told the cell, if the change was typed.
   */
  constructor(plant, changed, part = "all") {
    this.changed = changed;
    this.part = part;
    this.#form = new CaseForm(plant, {
      restructured: (...words) => this.#restructured(...words),
      renamed: () => this.#renamed(),
      reveal: (place) => this.reveal(place),
      say: (...words) => fill(this.notice, ...words),
    });
    this.element.addEventListener("input", () => fill(this.notice), { capture: true });
    this.element.addEventListener("input", ({ target }) => {
      if (!(target instanceof Element && target.id.startsWith("cell:"))) return;
      changed(target.matches(":read-write") ? target.id : undefined);
      document.getElementById("assumed")?.replaceWith(this.#assumed());
    });
    this.#draw();
  }

  get plant() {
    return this.#form.plant;
  }

  /** @param {Case} plant */
  open(plant) {
    [this.#form.plant, this.#faults] = [plant, []];
    fill(this.notice);
    this.#draw();
  }

  /** Marks them, and returns them in the page's words. @param {Fault[]} faults */
  showFaults(faults) {
    // A fault of a whole cost, range or location is marked at its first cell.
    this.#faults = faults.map((fault) => ({
      ...fault,
      place: fault.place
        .replace(/^exchangerCost$|\.(cost|tankCost)$/, "$&.fixed")
        .replace(/^(heatPumps|loops).*\.(evaporator|condenser|hot|cold)$/, "$&.min")
        .replace(/^electricity$/, "$&.pricePerMWh")
        .replace(/\.location$/, "$&[0]"),
      message: columns.inPageWords(fault.message),
    }));
    markFaults(this.element, this.#faults);
    return this.#faults;
  }

  /** Brings a field's cell into view, or else its row, in whichever period or fold it is. @param {string} place */
  reveal(place) {
    this.#period = Number(/^periods\[(\d+)\]/.exec(place)?.[1] ?? this.#period);
    this.#draw();
    const within = (/** @type {string} */ start) => this.element.querySelector(`[id^="${idOf(start)}"]`);
    const control = document.getElementById(idOf(place)) ?? within(place) ?? within(place.replace(/\.[^.]*$/, ""));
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

  /** @param {Column} column */
  #inDegrees(column) {
    return { ...column, label: column.label + this.#degrees };
  }

  /** @returns {Fold[]} */
  get #streamColumns() {
    return [
      [
        "Temperature limits, venting, and approaches of their own",
        [this.#inDegrees(columns.LIMIT), columns.SOFT, CONTRIBUTION],
        "A limit is the furthest that any part of a stream may go, on a branch or inside a bypassed exchanger. " +
          "Without one, no branch passes its target.",
      ],
      [
        "Fouling, film coefficients that follow the flow, and locations",
        [FOULING, columns.FLOW_EXPONENT, ...LOCATION],
        "h follows a period's flow to the power of the exponent, such as 0.8.",
      ],
    ];
  }

  /** @returns {Fold[]} */
  get #utilityColumns() {
    return [
      [
        "Steam, largest duties, efficiencies and CO₂",
        [this.#inDegrees(columns.SATURATION), MAX_DUTY, columns.EFFICIENCY, CO2],
        "With a saturation, it is water that condenses or boils there. Price and CO₂ are those of duty / efficiency.",
      ],
      [
        "Their temperature limits, fouling, approaches and locations",
        [this.#inDegrees(columns.LIMIT), FOULING, CONTRIBUTION, ...LOCATION],
        "Without a limit, a throttled cold utility may reach its target, or 45 °C if that is higher.",
      ],
    ];
  }

  /** Each is open if it holds a value. @param {Fold[]} folds @param {Row[]} rows @param {string} heading */
  #folds(folds, rows, heading) {
    return folds.map(([title, shown, words]) =>
      this.#form.fold(
        title,
        rows.some(({ values }) => shown.some(({ field }) => valueOf(values, field) !== undefined)),
        this.#form.table(shown, rows, heading, columnsOf(folds)),
        words && note(words),
      ),
    );
  }

  #draw() {
    if (this.part === "terms") {
      const locks = this.#folds([["Locked exchangers", [columns.LOCKED]]], this.#todaysRows(), "Exchanger");
      const retrofit = this.plant.existing && card("Terms of the retrofit", this.#retrofit(), locks);
      fill(this.element, this.#ranges(), h("div", { className: "pair" }, this.#rules(), this.#costs(), retrofit));
    } else {
      const [streamFolds, utilityFolds, ...rest] = this.#referring();
      const sides = [this.#streams(streamFolds), this.#utilities(utilityFolds), offersCard(this.#form, this.#degrees)];
      fill(this.element, this.#basis(), sides, rest);
    }
    markFaults(this.element, this.#faults);
  }

  /** The sections that show the names of streams and utilities. */
  #referring() {
    return [
      this.#streamFolds(),
      this.#utilityFolds(),
      h("div", { id: "money" }, this.#costs(), this.#rules(), this.#ranges()),
      h("div", { id: "modes" }, this.#periods(), this.#existing()),
    ];
  }

  /** @param {(import("./dom.js").Child | import("./dom.js").Child[])[]} words */
  #restructured(...words) {
    this.#faults = [];
    this.changed();
    this.#draw();
    fill(this.notice, ...words);
  }

  /** The name's own cell is not drawn again, since it is being typed in. */
  #renamed() {
    for (const section of this.#referring()) document.getElementById(section.id)?.replaceWith(section);
  }

  #basis() {
    const model = this.#form.fields(this.#form.whole, columns.MODEL);
    const { areaMargin, structure, stages } = this.plant;
    const isStaged = structure ? structure === "stagewise" : stages;
    return card(
      "Case",
      this.#form.fields(this.#form.whole, columns.BASIS),
      this.#form.fold("Piping, mean difference and margin", areaMargin || isStaged, model),
      this.#assumed(),
    );
  }

  #assumed() {
    const { assumptions = [] } = this.plant;
    const accept = () => {
      this.plant.assumptions = undefined;
      this.#restructured();
    };
    const clear = actions(button("Clear this list", accept), note("Until then, every result repeats it."));
    const fold = this.#form.fold("Check what was assumed", true, list(assumptions), clear);
    return h("div", { id: "assumed" }, assumptions.length > 0 && fold);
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
      this.#form.list("streams", "stream", usual, { further: columnsOf(this.#streamColumns) }),
      note(
        "Cells from a spreadsheet can be pasted into any table, with their headings and units or without. ",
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
      this.#folds(this.#streamColumns, rows, "Stream"),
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

  /** @param {Row[]} rows Of streams or utilities, or of their overrides. @param {(row: Row) => unknown} begin */
  #segments(rows, begin) {
    const shown = [{ field: "to", label: `To${this.#degrees}` }, ...FLOWS, FILM, FOULING];

    /** @param {Row} row */
    const cut = (row) => {
      row.values.segments = begin(row);
      row.changed?.("segments");
      this.#restructured();
      this.reveal(`${row.place}.segments`);
    };
    const plain = rows.filter(({ values }) => !values.segments);
    return [
      ...rows
        .filter(({ values }) => values.segments)
        .map((parent) =>
          h("div", {}, h("h3", {}, parent.label), this.#form.list("segments", "segment", shown, { parent })),
        ),
      actions(plain.map((row) => button(`Give ${row.label} segments`, () => cut(row)))),
    ];
  }

  /** @param {HTMLElement} folds */
  #utilities(folds) {
    /** @type {Column} */
    const kind = { field: "kind", label: "Kind", type: [["", "Choose…"], ...SIDES] };
    const usual = [NAME, kind, ...this.#temperatures, FILM, ...PRICES];
    const options = { fresh: [{ kind: "hot" }], further: columnsOf(this.#utilityColumns) };
    return card("Utilities", this.#form.list("utilities", "utility", usual, options), folds);
  }

  #utilityFolds() {
    const rows = this.#form.rowsOf("utilities");
    return h(
      "div",
      { id: "utility-folds" },
      this.#folds(this.#utilityColumns, rows, "Utility"),
      this.#form.fold(
        "Utilities in segments",
        this.plant.utilities.some(({ segments }) => segments),
        note("Segments replace a utility's target and saturation. Only the ratios of their duties matter."),
        this.#segments(rows, ({ values }) => {
          const first = { to: values.target, duty: 1 };
          Object.assign(values, { target: undefined, saturation: undefined });
          return [first, {}];
        }),
      ),
    );
  }

  #costs() {
    const { economics, matchCosts, splitCost, pipeCost } = this.plant;
    const laws = [
      this.#form.law("exchangerCost", "Exchanger"),
      this.#form.law("heaterCost", "Heater"),
      this.#form.law("coolerCost", "Cooler"),
    ];
    const byMatch = [...this.#form.pair("any"), ...LAW, ...columns.SHELL_RULES];
    return card(
      "Costs",
      this.#form.table(LAW, laws, "Unit", columns.SHELL_RULES),
      note(
        "A shell or unit costs fixed + coefficient × area^exponent: a year, or installed if a lifetime is given. ",
        "Empty rows are as exchangers are. Shell-and-tube is shells in series, with two tube passes each.",
      ),
      this.#folds([["Largest shell and least F", columns.SHELL_RULES]], laws, "Unit"),
      this.#form.fold(
        "Currency, hours and lifetime",
        economics,
        this.#form.fields(this.#form.part("economics", "the case"), columns.ECONOMICS),
      ),
      this.#form.fold(
        "Costs of certain matches, of splits and of pipes",
        matchCosts ?? splitCost ?? pipeCost,
        this.#form.list("matchCosts", "cost by match", byMatch, {
          fresh: [{ type: "" }],
          hints: USUAL_LAW,
          changed: (values, name) => name === "type" && (values.type ??= ""),
        }),
        this.#form.fields(this.#form.whole, [columns.SPLIT_COST, columns.PIPE_COST]),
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
      this.#form.fold(
        "Budget and limits",
        limits,
        this.#form.fields(this.#form.part("limits", "the design"), columns.LIMITS),
      ),
    );
  }

  #ranges() {
    const { streams, utilities } = this.plant;
    const stream = { field: "stream", label: "Stream", type: this.#form.names([...streams, ...utilities]) };
    const options = { fresh: [{ parameter: "supply" }], hints: { distribution: "uniform" } };
    return card(
      "Uncertain ranges",
      this.#form.list("uncertainty", "range", [stream, ...columns.RANGE], options),
      note(
        "A network must work everywhere within these ranges, around every period. A utility's supply moves all of its ",
        "temperatures, and h is always in per cent. The distribution sets expected costs and probabilities: a normal ",
        "one has a sigma in the unit of its range, by default a quarter of the range.",
      ),
    );
  }

  #existing() {
    const { existing } = this.plant;
    const draw = h("a", { className: "button", href: "#/today" }, `${existing ? "Edit" : "Draw"} it on the grid`);
    if (!existing)
      return card(
        "Today's network",
        note("With one, the design is a retrofit. An upload can hold it too."),
        actions(draw),
      );

    const drop = () => {
      const { limits } = this.plant;
      Object.assign(this.plant, {
        existing: undefined,
        retrofit: undefined,
        limits: limits && { ...limits, changes: undefined },
      });
      this.#restructured("Removed today's network.");
    };
    const rows = this.#todaysRows();
    const removable = rows.map((row) => ({
      ...row,
      remove: () => {
        this.plant.existing = remove(existing, String(row.name));
        this.#restructured(`Removed ${row.name}.`);
      },
    }));

    /** @type {Fold} */
    const surfaces = [
      "Their types, measured coefficients and fouling",
      columns.SURFACE,
      "An exchanger's own fouling stands in place of both its streams'. It and a measured U hold until it is moved.",
    ];
    return card(
      "Today's network",
      this.#form.table(columns.EXISTING, removable, "Exchanger", columns.SURFACE),
      note("The area is that of all its shells in series. A locked exchanger stays as it is."),
      this.#folds([surfaces], rows, "Exchanger"),
      installed(this.#form, existing, this.#degrees),
      actions(draw, button("Remove today's network", drop)),
      this.#retrofit(),
      !this.plant.economics?.years && note("For an investment and a payback, give a lifetime and installed costs."),
    );
  }

  /** @returns {Row[]} */
  #todaysRows() {
    return (this.plant.existing?.exchangers ?? []).map((values, index) => ({
      place: `existing.exchangers[${index}]`,
      label: `${values.name}: ${values.hot} to ${values.cold}`,
      name: values.name,
      values,
      hints: { area: "unlimited", shells: 1 },
    }));
  }

  #retrofit() {
    const terms = { ...this.#form.part("retrofit", "the retrofit"), hints: { moveCost: "no moves" } };
    return [
      this.#form.fields(terms, columns.RETROFIT),
      this.#form.table(COST, [this.#form.part("addedAreaCost", "Added area", terms)], "Cost of"),
    ];
  }

  /** The weights stand together. Streams are shown for one period, so that ten thousand are as quick as two. */
  #periods() {
    const periods = this.plant.periods ?? [];
    this.#period = Math.max(0, Math.min(this.#period, periods.length - 1));
    const chooser = h("select", { id: "period" }, ...periods.map(({ name }) => new Option(String(name ?? ""))));
    chooser.selectedIndex = this.#period;
    chooser.onchange = () => {
      this.#period = chooser.selectedIndex;
      this.#draw();
    };
    const from = this.#period - (this.#period % PERIODS_ON_A_PAGE);
    const page = /** @type {[number, number]} */ ([from, from + PERIODS_ON_A_PAGE]);
    const power = this.plant.heatPumps || periods.some(({ electricity }) => electricity) ? columns.POWER : [];
    const shown = [NAME, { field: "weight", label: "Weight" }, columns.HOURS, ...power];
    const weights = this.#form.list("periods", "period", shown, {
      fresh: [...(periods.length > 0 ? [] : [{ name: "nominal" }]), { name: `P${(periods.length || 1) + 1}` }],
      page,
      changed: () =>
        periods.slice(...page).forEach(({ name }, at) => (chooser.options[from + at].text = `${name ?? ""}`)),
    });
    if (periods.length === 0) return card("Periods", note("The plant has one mode, with the streams above."), weights);
    return card(
      "Periods",
      note(
        "A weight is a period's share of the year. Give all of them, or none if they are equal or follow the hours. ",
        "With a tank, the periods follow one another and repeat, and each needs its hours.",
      ),
      h("div", { className: power.length > 0 ? "" : "weights" }, weights),
      periods.length > PERIODS_ON_A_PAGE && note(`These are the ones around the period shown, of ${periods.length}.`),
      h("div", { className: "fields" }, field("Period shown", chooser)),
      this.#shownPeriod(periods[this.#period], `periods[${this.#period}]`),
    );
  }

  /** @param {Period} period @param {string} place */
  #shownPeriod(period, place) {
    /** @param {"streams" | "utilities"} key @returns {Row[]} */
    const overrides = (key) =>
      this.plant[key]
        .filter((usual) => usual.name)
        .map((usual) => {
          const name = String(usual.name);
          const values = overrideOf(period, key, name);
          return {
            place: `${place}.${key}.${name}`,
            label: `${name} in the period`,
            heading: name,
            values,
            hints: { ...usual, flow: 1 },
            changed: () => setOverride(period, key, name, values),
          };
        });
    const [streams, utilities] = [overrides("streams"), overrides("utilities")];
    const segmented = [...streams, ...utilities].filter(({ hints, values }) => hints?.segments ?? values.segments);

    /** @type {Fold[]} */
    const ofUtilities = [
      ["Prices and CO₂ in this period", [...PRICES, CO2]],
      ["Utilities in this period", [...this.#temperatures, this.#inDegrees(columns.SATURATION), MAX_DUTY, FOULING]],
    ];
    return [
      this.#form.table([...this.#temperatures, ...FLOWS, FILM, columns.FLOW_FACTOR], streams, "Stream", [FOULING]),
      note("Fill in what differs in this period. A flow factor of 0 turns a stream off."),
      ...this.#folds([["Fouling in this period", [FOULING]]], streams, "Stream"),
      ...this.#folds(ofUtilities, utilities, "Utility"),
      segmented.length > 0 &&
        this.#form.fold(
          "Segments in this period",
          segmented.some(({ values }) => values.segments),
          this.#segments(segmented, ({ hints }) => structuredClone(hints?.segments)),
        ),
    ];
  }
}
