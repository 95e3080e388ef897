// The fields of a case file as the editor's columns.

/** @typedef {import("./cells.js").Column} Column */

/** @type {Column} */
export const NAME = { field: "name", label: "Name", type: "text" };
export const FILM = { field: "h", label: "h kW/(m² K)" };
export const CONTRIBUTION = { field: "contribution", label: "Own part of the approach K" };
export const FLOWS = [
  { field: "cp", label: "CP kW/K" },
  { field: "duty", label: "or duty kW" },
];
export const PRICES = [
  { field: "price", label: "Price per kW and year" },
  { field: "pricePerMWh", label: "or per MWh" },
];
export const COST = [
  { field: "fixed", label: "Fixed" },
  { field: "coefficient", label: "Coefficient" },
  { field: "exponent", label: "Exponent" },
];

export const SHELL_RULES = [
  { field: "maxArea", label: "Largest shell or unit (m²)" },
  { field: "minCorrection", label: "Least F" },
];
export const LOCATION = [
  { field: "x", label: "Location x (m)" },
  { field: "y", label: "Location y (m)" },
];

export const LIMIT = { field: "limit", label: "Temperature limit" };
export const SATURATION = { field: "saturation", label: "Saturation" };
export const FOULING = { field: "fouling", label: "Fouling (m² K/kW)" };
export const FLOW_EXPONENT = { field: "flowExponent", label: "Flow exponent of h" };
export const MAX_DUTY = { field: "maxDuty", label: "Largest duty kW" };
export const EFFICIENCY = { field: "efficiency", label: "Efficiency (0.85 is 85 %)" };
export const PIPE_COST = { field: "pipeCost", label: "Cost of a metre of pipe" };
export const SOFT = /** @type {Column} */ ({ field: "soft", label: "May stop short of its target", type: "flag" });
export const CO2 = { field: "co2", label: "CO₂ t per MWh" };
export const FLOW_FACTOR = { field: "flow", label: "Flow factor" };
export const HOURS = { field: "hours", label: "Hours" };
export const PERFORMANCE = [
  { field: "carnot", label: "Part of Carnot's COP" },
  { field: "cop", label: "or COP" },
];
export const POWER = [
  { field: "electricity.pricePerMWh", label: "Electricity per MWh" },
  { field: "electricity.price", label: "or per kW and year" },
  { field: "electricity.co2", label: "Its CO₂ t per MWh" },
];
export const SPLIT_COST = { field: "splitCost", label: "Cost of a branch" };

/** @type {[string, string][]} */
export const SIDES = [
  ["hot", "hot"],
  ["cold", "cold"],
];

/** @param {string} none What to call it while no type is given. @returns {Column} */
export const typeColumn = (none) => ({
  field: "type",
  label: "Type",
  type: [
    ["", none],
    ["shell-and-tube", "shell-and-tube"],
    ["counter-current", "counter-current"],
  ],
});

/** @type {Column[]} */
export const BASIS = [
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
];

/** @type {Column[]} */
export const MODEL = [
  {
    field: "structure",
    label: "Networks",
    type: [
      ["", "any piping, unless stages are given"],
      ["free", "any piping"],
      ["stagewise", "stages"],
    ],
  },
  { field: "stages", label: "Stages" },
  {
    field: "meanTemperatureDifference",
    label: "Mean temperature difference",
    type: [
      ["log", "logarithmic"],
      ["chen", "Chen's"],
    ],
  },
  { field: "areaMargin", label: "Area margin (0.1 is 10 %)" },
  { field: "source", label: "Source", type: "text" },
];

/** @type {Column[]} */
export const ECONOMICS = [
  { field: "currency", label: "Currency", type: "text" },
  { field: "hoursPerYear", label: "Running hours a year" },
  { field: "years", label: "Lifetime (years)" },
  { field: "interest", label: "Interest (0.08 is 8 %)" },
  { field: "co2Price", label: "Price of CO₂ (per t)" },
];

export const LIMITS = [
  { field: "investment", label: "Budget" },
  { field: "co2", label: "Most CO₂ (t a year)" },
  { field: "units", label: "Most units" },
  { field: "splits", label: "Most splits" },
  { field: "changes", label: "Most new and moved exchangers" },
];

export const RETROFIT = [
  { field: "maxAddedArea", label: "Most added area (0.2 is 20 %)" },
  { field: "moveCost", label: "Cost of a move" },
  { field: "removalCost", label: "Cost of a removal" },
];

/** @type {Column} */
export const LOCKED = { field: "locked", label: "Locked", type: "flag" };
export const EXISTING = [{ field: "area", label: "Area m²" }, { field: "shells", label: "Shells" }, LOCKED];
export const SURFACE = [typeColumn("as its cost law"), { field: "u", label: "Measured U kW/(m² K)" }, FOULING];

/** @type {Column[]} */
export const RANGE = [
  {
    field: "parameter",
    label: "Of its",
    type: [
      ["", "Choose…"],
      ["supply", "supply (K)"],
      ["cp", "CP (kW/K)"],
      ["h", "h (%)"],
    ],
  },
  { field: "minus", label: "Minus" },
  { field: "plus", label: "Plus" },
  { field: "percent", label: "In %", type: "flag" },
  {
    field: "distribution",
    label: "Distribution",
    type: [
      ["uniform", "uniform"],
      ["normal", "normal"],
    ],
  },
  { field: "sigma", label: "Sigma" },
];

/** A label without its unit or remark. @param {Column} column @returns {[string, string]} */
const stemOf = ({ field, label }) => [field, label.replace(/^or | \(.*\)$| kW(\/.*)?$/g, "")];

/** What the page calls each field of a case file. */
const LABELS = new Map([
  ...[BASIS, MODEL, ECONOMICS, LIMITS, RETROFIT, EXISTING, SURFACE, RANGE, COST, FLOWS, PRICES].flat().map(stemOf),
  ...[...SHELL_RULES, LIMIT, SATURATION, FLOW_EXPONENT, MAX_DUTY, EFFICIENCY, PIPE_COST].map(stemOf),
  ...[FILM, CONTRIBUTION, SOFT, CO2, FLOW_FACTOR, SPLIT_COST, HOURS, ...PERFORMANCE].map(stemOf),
  ...Object.entries({
    pricePerMWh: "Price per MWh",
    exchangerCost: "Cost of an exchanger",
    heaterCost: "Cost of a heater",
    coolerCost: "Cost of a cooler",
    addedAreaCost: "Cost of added area",
    economics: "Currency, hours and lifetime",
    required: "Required matches",
    existing: "Today's network",
    retrofit: "Today's network",
    limits: "Limits",
    supply: "Supply",
    target: "Target",
    kind: "Kind",
    location: "Location",
    weight: "Weight",
    cost: "Cost of the pump",
    tankCost: "Cost of the tank",
    maxCapacity: "Largest capacity",
    evaporator: "Evaporator",
    condenser: "Condenser",
  }),
]);

/** A message about a case file, with the page's labels in place of its fields and its JSON. @param {string} message */
export const inPageWords = (message) =>
  message
    .replace(/Add "electricity".*/, "Fill it in under Electricity.")
    .replace(/ Add it: a temperature, or a range.*/, " Fill in both ends of its range.")
    .replace(/Add "\w+": \{("\w+").*/, "Fill in $1.")
    .replace(/Write ("\w+"): true/, "Tick $1")
    .replace(/ has "" as its "type".*/, ' has no "type" yet. Choose how such a unit is built.')
    .replace(/.*"location".*\[120, 45\].*/, "A location needs two numbers in metres: x and y.")
    .replace(/Add it: "K" or "C"/, "Choose °C or K")
    .replace(/ Add it: an object with.*/, " Fill in its row under Costs.")
    .replace(/"(?:\w+\.)?(\w+)"/g, (quoted, field) => (LABELS.has(field) ? `“${LABELS.get(field)}”` : quoted));
