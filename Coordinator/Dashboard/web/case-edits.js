// Changes to a case that touch more than one field.

import { remove } from "./network-edits.js";

const OVERRIDDEN = /** @type {const} */ (["streams", "utilities"]);
const MATCHES = /** @type {const} */ (["forbidden", "required", "matchCosts"]);
const AXES = ["x", "y"];
const ENDS = ["min", "max"];
const OFFERS = /** @type {const} */ (["heatPumps", "loops"]);

/** The lists whose names the rest of a case refers to. */
export const NAMED = /** @type {const} */ ([...OVERRIDDEN, ...OFFERS]);

/**
 * What a period says of a stream or utility. One may be called "constructor", so only own properties count.
 * @param {Period} period @param {"streams" | "utilities"} key @param {string} name
 * @returns {Fields}
 */
export const overrideOf = (period, key, name) =>
  period[key] && Object.hasOwn(period[key], name) ? period[key][name] : {};

/** @param {Period} period @param {"streams" | "utilities"} key @param {string} name @param {Fields} values */
export function setOverride(period, key, name, values) {
  const entries = Object.entries(period[key] ?? {}).filter(([other]) => other !== name);
  if (!isEmpty(values)) entries.push([name, values]);
  period[key] = entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/**
 * What a cell shows: a field of its row, a part of one such as "cost.fixed", or a part of the row's location.
 * @param {Fields} row @param {string} field
 * @returns {unknown}
 */
export function valueOf(row, field) {
  if (AXES.includes(field)) return Object(row.location)[AXES.indexOf(field)] ?? undefined;
  const [whole, part] = field.split(".");
  return part ? partsOf(row[whole])[part] : row[field];
}

/** One temperature is both ends of its range. @param {unknown} value @returns {Fields} */
const partsOf = (value) => (isObject(value) ? value : Object.fromEntries(ENDS.map((end) => [end, value])));

/** @param {Fields} row @param {string} field @param {unknown} value Undefined clears it. */
export function setValue(row, field, value) {
  const [whole, part] = field.split(".");
  if (part) {
    const parts = { ...partsOf(row[whole]), [part]: value };
    setValue(row, whole, isEmpty(parts) ? undefined : ENDS.includes(part) && parts.min === parts.max ? value : parts);
  } else if (AXES.includes(field)) {
    const location = AXES.map((axis) => (axis === field ? value : valueOf(row, axis)));
    setValue(row, "location", location.some((part) => part !== undefined) ? location : undefined);
  } else if (value === undefined) delete row[field];
  else row[field] = value;
}

/** Where the case file has a cell's value within its row. @param {string} field */
export const placeOf = (field) => (AXES.includes(field) ? `location[${AXES.indexOf(field)}]` : field);

/** @param {Fields} values */
export const isEmpty = (values) => Object.values(values).every((value) => value === undefined);

/** The streams, utilities, heat pumps and loops. @param {Case} plant */
export const sidesOf = (plant) => NAMED.flatMap((key) => plant[key] ?? []);

/** Whether one of those has this name. @param {Case} plant @param {unknown} name @param {Fields} [except] */
export const isTaken = (plant, name, except) =>
  name !== undefined && sidesOf(plant).some((item) => item !== except && item.name === name);

/**
 * Makes all that refers to one of those follow it to its new name.
 * @param {Case} plant @param {string} before @param {string} after
 */
export function rename(plant, before, after) {
  /** @template T @param {Record<string, T> | undefined} entries */
  const renamed = (entries) =>
    entries && Object.fromEntries(Object.entries(entries).map(([key, value]) => [key === before ? after : key, value]));
  for (const period of plant.periods ?? []) for (const key of OVERRIDDEN) period[key] = renamed(period[key]);
  const { uncertainty = [], existing } = plant;
  for (const entry of [
    ...uncertainty,
    ...MATCHES.flatMap((key) => plant[key] ?? []),
    ...(existing?.exchangers ?? []),
  ]) {
    for (const field of ["stream", "hot", "cold"].filter((key) => entry[key] === before)) entry[field] = after;
  }
  for (const unit of OFFERS.flatMap((key) => existing?.[key] ?? [])) if (unit.name === before) unit.name = after;
  if (existing) existing.paths = renamed(existing.paths);
}

/**
 * Drops all that refers to one that has been removed, and says what went.
 * @param {Case} plant @param {Fields} item
 */
export function forget(plant, item) {
  const name = String(item.name ?? "");
  if (name === "" || isTaken(plant, name)) return `Removed ${name || "a row"}.`;

  /** @param {Fields} entry */
  const refers = ({ stream, hot, cold }) => [stream, hot, cold].includes(name);
  const ranges = plant.uncertainty?.some(refers) ? " with its ranges" : "";
  for (const period of plant.periods ?? []) for (const key of OVERRIDDEN) setOverride(period, key, name, {});
  for (const key of [...MATCHES, /** @type {const} */ ("uncertainty")]) {
    plant[key] = plant[key]?.filter((entry) => !refers(entry));
  }
  const units = plant.existing?.exchangers.filter(refers).map((unit) => unit.name) ?? [];
  plant.existing &&= units.reduce(remove, plant.existing);
  delete plant.existing?.paths?.[name];
  for (const key of OFFERS) {
    if (plant.existing?.[key]) plant.existing[key] = plant.existing[key].filter((unit) => unit.name !== name);
  }
  return `Removed ${name}${ranges}${units.length > 0 ? `, and ${units.join(", ")} from today's network` : ""}.`;
}

/** @param {unknown} value @returns {value is Fields} */
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {unknown} value @returns {value is Fields[]} */
const isList = (value) => Array.isArray(value) && value.every(isObject);

/** A file's case, whatever its values, if it has the shape that the editor can show. @param {string} text */
export function editableCase(text) {
  try {
    /** @type {Case} */
    const plant = { utilities: [], ...JSON.parse(text) };
    const lists = [...NAMED, ...MATCHES, "periods", "uncertainty"].map((key) => plant[key] ?? []);
    const parts = ["exchangerCost", "heaterCost", "coolerCost", "economics", "electricity", "limits", "retrofit"];
    const isSound =
      [...lists, ...[...plant.streams, ...plant.utilities].map(({ segments }) => segments ?? [])].every(isList) &&
      parts.every((key) => isObject(plant[key] ?? {})) &&
      (!plant.existing || isList(plant.existing.exchangers)) &&
      OFFERS.every((key) => isList(plant.existing?.[key] ?? [])) &&
      (plant.assumptions ?? []).every((words) => typeof words === "string");
    return isSound ? plant : undefined;
  } catch {
    return undefined;
  }
}

/** What tells a row from the others of its list, if anything does. @param {Fields} row */
const keyOf = ({ name, stream, parameter }) => name ?? (stream && `${parameter} of ${stream}`);

/**
 * A new reading of some tables, with the edits that were made to the last. Where both changed a value, the edit holds.
 * @template T
 * @param {T} last @param {T} edited @param {T} next
 * @returns {T}
 */
export function merged(last, edited, next) {
  const text = JSON.stringify(last);
  if (JSON.stringify(edited) === text) return next;
  if (JSON.stringify(next) === text) return edited;
  if (isObject(edited) && isObject(next)) {
    const old = /** @type {Fields} */ (last ?? {});
    const keys = Object.keys({ ...next, ...edited });
    return /** @type {T} */ (Object.fromEntries(keys.map((key) => [key, merged(old[key], edited[key], next[key])])));
  }
  /** @type {unknown} */
  const rows = last ?? [];
  if (!isList(rows) || !isList(edited) || !isList(next) || rows.some((row) => !keyOf(row))) return edited;

  // A row that was renamed is known by its temperatures, or else by its place.
  const [olds, news] = [rows, next].map((list) => new Map(list.map((row) => [keyOf(row), row])));
  const names = new Set(edited.map(keyOf));
  const lost = rows.filter((row) => !names.has(keyOf(row)));
  const kept = edited.flatMap((row, at) => {
    const old =
      olds.get(keyOf(row)) ??
      lost.find((one) => one.supply !== undefined && one.supply === row.supply && one.target === row.target) ??
      lost.find((one) => one === rows[at] && rows.length === edited.length);
    const now = old && news.get(keyOf(old));
    return now ? [merged(old, row, now)] : JSON.stringify(old) === JSON.stringify(row) ? [] : [row];
  });
  return /** @type {T} */ ([...kept, ...next.filter((row) => !olds.has(keyOf(row)) && !names.has(keyOf(row)))]);
}
