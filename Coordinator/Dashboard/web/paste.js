// Puts pasted cells, as the server has read them, into the rows of a table.

import { forget, isTaken, NAMED, rename, setValue, valueOf } from "./case-edits.js";
import { count } from "./format.js";

/** @typedef {import("./cells.js").Row} Row */

/** @param {Fields} values @param {Fields} pasted */
function assign(values, pasted) {
  for (const [field, value] of Object.entries(pasted)) setValue(values, field, value ?? undefined);
  return values;
}

/**
 * Fills rows that are there already: by name if the cells have names, else downwards. All fits, or nothing changes.
 * @param {Row[]} rows @param {number} top @param {Fields[]} pasted
 */
export function fillRows(rows, top, pasted) {
  const targets = pasted.map(({ name }, index) => {
    const isNamed = (/** @type {Row} */ one) => (one.name ?? one.heading ?? one.label) === name;
    const row = name === undefined ? rows[top + index] : rows.find(isNamed);
    if (row) return row;
    throw new Error(
      name === undefined
        ? `From here there is room for ${count(rows.length - top, "row")}.`
        : `This table has no row called “${name ?? ""}”.`,
    );
  });
  for (const [index, row] of targets.entries()) {
    assign(row.values, Object.fromEntries(Object.entries(pasted[index]).filter(([field]) => field !== "name")));
    row.changed?.("");
  }
  return [];
}

/**
 * Fills a list, which grows as it must. All else in the case knows a row by its name, so a pasted name finds its own
 * row wherever that stood. A row that is pasted over goes, unless its name alone is new.
 * @param {Case} plant @param {Fields[]} items @param {number} top @param {Fields[]} pasted
 * @returns {string[]} What went.
 */
export function fillList(plant, items, top, pasted) {
  if (!("name" in pasted[0])) {
    const last = pasted.findLastIndex((values) => Object.values(values).some((value) => value !== null));
    for (const [index, values] of pasted.entries()) {
      if (index <= last || items[top + index]) assign((items[top + index] ??= {}), values);
    }
    return [];
  }

  const isReferred = NAMED.some((key) => items === plant[key]);
  const [below, names] = [items.slice(top), new Set(pasted.map(({ name }) => name))];
  const placed = new Set();
  for (const [index, values] of pasted.entries()) {
    const [own, under] = [below.find((item) => item.name === values.name && !placed.has(item)), below[index]];
    const isRenamed =
      !own &&
      under &&
      !names.has(under.name) &&
      !isTaken(plant, values.name) &&
      Object.entries(values).every(([field, value]) =>
        field === "name" ? value : (valueOf(under, field) ?? null) === value,
      );
    if (isRenamed && isReferred) rename(plant, String(under.name), String(values.name));
    placed.add(assign(own ?? (isRenamed ? under : {}), values));
  }
  items.splice(top, Infinity, ...placed, ...below.slice(pasted.length).filter((item) => !placed.has(item)));
  return below
    .slice(0, pasted.length)
    .filter((item) => !placed.has(item))
    .flatMap((item) => {
      const words = isReferred ? forget(plant, item) : `Removed ${item.name}.`;
      return Object.keys(item).some((field) => field !== "name" && field !== "kind") ? words : [];
    });
}
