// Changes to a case that touch more than one field.

/**
 * What a period says of a stream. A stream may be called "constructor" or "__proto__", so only own properties count.
 * @param {Period} period @param {string} stream
 * @returns {Fields}
 */
export const overrideOf = (period, stream) =>
  period.streams && Object.hasOwn(period.streams, stream) ? period.streams[stream] : {};

/** @param {Period} period @param {string} stream @param {Fields} values */
export function setOverride(period, stream, values) {
  const others = Object.entries(period.streams ?? {}).filter(([name]) => name !== stream);
  period.streams = Object.fromEntries(Object.keys(values).length > 0 ? [...others, [stream, values]] : others);
}

/**
 * Makes periods, ranges and forbidden matches follow a stream or utility to its new name.
 * @param {Case} plant @param {string} before @param {string} after
 */
export function rename(plant, before, after) {
  for (const period of plant.periods ?? []) {
    const values = overrideOf(period, before);
    setOverride(period, before, {});
    setOverride(period, after, values);
  }
  for (const entry of [...(plant.uncertainty ?? []), ...(plant.forbidden ?? [])]) {
    for (const field of ["stream", "hot", "cold"].filter((key) => entry[key] === before)) entry[field] = after;
  }
}

/** Drops all that refers to a stream or utility. @param {Case} plant @param {string} name */
export function forget(plant, name) {
  for (const period of plant.periods ?? []) setOverride(period, name, {});
  plant.uncertainty = plant.uncertainty?.filter((range) => range.stream !== name);
  plant.forbidden = plant.forbidden?.filter((match) => match.hot !== name && match.cold !== name);
}
