// The editor's card of heat pumps and tanks.

import { json, post } from "./api.js";
import * as columns from "./case-columns.js";
import { isTaken, valueOf } from "./case-edits.js";
import { card, h, note } from "./dom.js";
import { amount } from "./format.js";

/** @typedef {import("./case-form.js").CaseForm} CaseForm */
/** @typedef {import("./cells.js").Column} Column */

/**
 * @typedef {object} Kind
 * @property {"heatPumps" | "loops"} key
 * @property {string} noun
 * @property {string} low @property {string} high @property {string} cost As the case file calls them.
 * @property {string} unit Of its capacity.
 * @property {Column[]} own
 * @property {string} words
 */

/** @type {Kind[]} */
const KINDS = [
  {
    key: "heatPumps",
    noun: "heat pump",
    low: "evaporator",
    high: "condenser",
    cost: "cost",
    unit: "kW",
    own: columns.PERFORMANCE,
    words: "A pump costs fixed + coefficient × (kW delivered)^exponent, installed if a lifetime is given.",
  },
  {
    key: "loops",
    noun: "tank",
    low: "cold",
    high: "hot",
    cost: "tankCost",
    unit: "kWh",
    own: [],
    words:
      "A tank costs fixed + coefficient × (kWh held)^exponent, and needs the periods in their order, with their " +
      "hours. Without a cost it is a ring that keeps no heat.",
  },
];

/** @param {string} word */
const capital = (word) => word[0].toUpperCase() + word.slice(1);

/** @param {CaseForm} form @param {string} degrees */
export function offersCard(form, degrees) {
  const { heatPumps, electricity } = form.plant;
  return card(
    "Heat pumps and tanks",
    note("These are offers. The design decides whether to buy each, how large, and at which of its temperatures."),
    ...KINDS.map((kind) => offersOf(form, kind, degrees)),
    Boolean(heatPumps ?? electricity) && [
      h("h3", {}, "Electricity"),
      form.fields(form.part("electricity", "electricity"), [...columns.PRICES, columns.CO2]),
      note("A price that changes by the hour goes under Periods. It may be negative."),
    ],
  );
}

/** Today's pumps and loops, as tables. @param {CaseForm} form @param {Network} existing @param {string} degrees */
export function installed(form, existing, degrees) {
  const parent = { place: "existing", label: "today's network", values: existing };
  return KINDS.filter(({ key }) => form.plant[key] ?? existing[key]).flatMap(({ key, noun, low, high, unit }) =>
    form.list(
      key,
      `${noun} of today`,
      [
        { ...columns.NAME, type: form.names(form.plant[key] ?? []) },
        ...[low, high].map((field) => ({ field, label: capital(field) + degrees })),
        { field: "capacity", label: `Capacity ${unit}` },
      ],
      { parent },
    ),
  );
}

/** @param {CaseForm} form @param {Kind} kind @param {string} degrees */
function offersOf(form, kind, degrees) {
  const { key, noun, low, high, cost, unit, own, words } = kind;
  const usual = [
    columns.NAME,
    ...columns.COST.map(({ field, label }) => ({ field: `${cost}.${field}`, label })),
    ...[low, high].flatMap((end) => [
      { field: `${end}.min`, label: `${capital(end)} from${degrees}` },
      { field: `${end}.max`, label: `${capital(end)} up to${degrees}` },
    ]),
  ];
  const rare = [...own, columns.CONTRIBUTION, { field: "maxCapacity", label: `Largest capacity ${unit}` }];
  const further = [columns.FILM, ...rare];
  const [table, add] = form.list(key, noun, usual, { further, make: () => suggested(form.plant, kind) });
  const rows = form.rowsOf(key).map((row) => ({ ...row, hints: { carnot: 0.5 } }));
  const isUsed = rows.some(({ values }) => rare.some(({ field }) => valueOf(values, field) !== undefined));
  return rows.length === 0
    ? [add]
    : [
        h("h3", {}, `${capital(noun)}s`),
        table,
        note(words),
        form.fold(`More on the ${noun}s`, isUsed, form.table(further, rows, capital(noun))),
        add,
      ];
}

/**
 * The next offer that the curves suggest, which lacks only its cost.
 * @param {Case} plant @param {Kind} kind
 * @returns {Promise<import("./case-form.js").Made>}
 */
async function suggested(plant, { key, noun, low, high, cost }) {
  let name = capital(noun);
  for (let copy = 2; isTaken(plant, name); copy++) name = `${capital(noun)} ${copy}`;

  // Only the streams and the other offers' temperatures matter, and the rest may be unfinished.
  const { temperatureUnit, minApproach, streams } = plant;
  const periods = plant.periods?.map(({ name, weight, hours, streams }) => ({ name, weight, hours, streams }));

  const others = plant[key]?.map((other) => ({ name: other.name, [low]: other[low], [high]: other[high] }));
  const known = post({ temperatureUnit, minApproach, streams, periods, [key]: others });

  /** @type {Suggestions | null} */
  const answer = await json("suggestions", known).catch((error) =>
    error.status === 400 ? null : Promise.reject(error),
  );
  const offer = answer?.[key][0];
  if (!offer) {
    const why = answer
      ? `The streams' curves leave no further heat for a ${noun}.`
      : "The curves suggest nothing while the streams, periods or other offers have faults.";
    return { values: { name, [cost]: {} }, words: `${why} Fill in its temperatures yourself, or remove it.` };
  }
  const power = key === "heatPumps" && !plant.electricity ? ", and the price of electricity" : "";
  return {
    values: { name, [low]: offer.low, [high]: offer.high, h: offer.h, [cost]: {} },
    field: cost,
    words: `At these temperatures the curves let it give a mean of ${amount(offer.duty)} kW. Fill in its cost${power}.`,
  };
}
