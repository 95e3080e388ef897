// What an import assumed is repeated in every result, so it must go when an edit has made it untrue.

import { sidesOf } from "./case-edits.js";

/**
 * By its words, what an assumption rests on: of the case, and of the streams, utilities and exchangers that it names.
 * @type {[RegExp, (plant: Case, named: Fields[]) => unknown][]}
 */
const TOPICS = [
  [/no utilities/, ({ utilities }) => utilities.length],
  [/weight/, ({ periods }) => periods?.map(({ weight }) => weight)],
  [/exchangers are for|lifetime|interest/, ({ economics }) => [economics?.years, economics?.interest]],
  [/hours a year/, ({ economics }) => economics?.hoursPerYear],
  [/same as heaters/, ({ exchangerCost, heaterCost, coolerCost }) => [exchangerCost, heaterCost, coolerCost]],
  [/today's/, ({ existing }) => !existing],
  [/ passes /, ({ existing }) => Object.values(existing?.paths ?? {})],
  [/\branges\b/, ({ uncertainty }) => !uncertainty?.length],
  [/\d periods|the periods/, ({ periods }) => periods?.length],
  [/half of the min/, ({ minApproach }) => minApproach],
  [/contribut/, (plant) => itemsOf(plant).flatMap(({ contribution }) => contribution ?? [])],
  [/\bsoft\b/, (_, named) => named.map(({ soft }) => soft)],
  [/price|free|earns/, (_, named) => named.map(({ price, pricePerMWh }) => [price, pricePerMWh])],
  [/area|m²/, (_, named) => named.map(({ area, u }) => [area, u])],
  [
    /condense|boil|one temperature|segments|saturation/,
    (_, named) => named.map(({ supply, target, segments, saturation }) => [supply, target, segments, saturation]),
  ],
  [/no type|type of/, (plant, named) => [...lawsOf(plant), ...named].map((one) => one?.type)],
  [/one shell/, (_, named) => named.map(({ shells }) => shells)],
  [/with its fouling/, (_, named) => named.map(({ u }) => u)],
  [/curves/, (_, named) => named.map(({ evaporator, condenser, hot, cold }) => [evaporator, condenser, hot, cold])],
  [/Carnot/, (_, named) => named.map(({ carnot, cop }) => [carnot, cop])],
  [/which is usual/, (_, named) => named.map(({ h }) => h)],
  [/each lasts/, ({ periods }) => periods?.map(({ hours }) => hours)],
  [/the power has/, ({ electricity }) => electricity],
  [/location/, ({ pipeCost }, named) => [pipeCost, ...named.map(({ location }) => location)]],
];

/** @param {Case} plant */
const lawsOf = ({ exchangerCost, heaterCost, coolerCost, matchCosts = [] }) =>
  /** @type {(Fields | undefined)[]} */ ([exchangerCost, heaterCost, coolerCost, ...matchCosts]);

/** @param {Case} plant @returns {Fields[]} */
const itemsOf = (plant) => [...sidesOf(plant), ...(plant.existing?.exchangers ?? [])];

/** @param {unknown} name */
const word = (name) =>
  new RegExp(`(?<![\\p{L}\\d])${String(name).replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}(?![\\p{L}\\d])`, "gu");

/**
 * Those assumptions of a case that still hold after an edit, with the new names of what they speak of.
 * @param {Case} before @param {Case} after
 */
export function revised(before, after) {
  const [old, now] = [itemsOf(before), itemsOf(after)];

  /** @param {Fields} item */
  const successor = (item) =>
    now.find(({ name }) => name === item.name) ??
    now.find(({ name }, at) => old[at] === item && !old.some((other) => other.name === name));
  return before.assumptions?.flatMap((words) => {
    // A name such as 2 or A cannot be told from the rest of a sentence.
    const named = old.filter(({ name }) => /\p{L}.|.\p{L}/u.test(String(name ?? "")) && word(name).test(words));
    const pairs = named.flatMap((item) => [successor(item) ?? []].flat().map((next) => [item, next]));
    const [was, is] = [pairs.map(([item]) => item), pairs.map(([, next]) => next)];
    const holds = TOPICS.every(
      ([topic, of]) => !topic.test(words) || JSON.stringify(of(before, was)) === JSON.stringify(of(after, is)),
    );
    return holds && (named.length === 0 || pairs.length > 0)
      ? pairs.reduce((text, [item, next]) => text.replace(word(item.name), () => String(next.name)), words)
      : [];
  });
}
