// The grid editor's tools for heat pumps and loops.

import { button, field, h } from "./dom.js";
import { install, uninstall } from "./network-edits.js";
import { numberOf } from "./numbers.js";

/** @typedef {(network: Network, words: string) => Promise<void>} Edit */

const KINDS = /** @type {const} */ ([
  { kind: "heatPumps", noun: "heat pump", low: "evaporator", high: "condenser", cost: "cost", unit: "kW" },
  { kind: "loops", noun: "loop", low: "cold", high: "hot", cost: "tankCost", unit: "kWh" },
]);

/** @param {unknown} range A temperature, or the range of them that is on offer. @param {"min" | "max"} end */
const endOf = (range, end) => (typeof range === "object" ? /** @type {Fields} */ (range)[end] : range);

/**
 * A button for each offer that the network lacks. It comes at its widest temperatures, and with no capacity yet.
 * @param {Case} plant @param {Network} network @param {Edit} edit
 */
export const offerButtons = (plant, network, edit) =>
  KINDS.flatMap(({ kind, noun, low, high, cost }) =>
    (plant[kind] ?? [])
      .filter((offer) => !network[kind]?.some(({ name }) => name === offer.name))
      .map((offer) => {
        const [name, capacity] = [String(offer.name), offer[cost] ? 0 : undefined];
        const circuit = { name, [low]: endOf(offer[low], "min"), [high]: endOf(offer[high], "max"), capacity };
        return button(`Add the ${noun} ${name}`, () => edit(install(network, kind, circuit), `Added ${name}`));
      }),
  );

/**
 * Sets the temperatures and the capacity of a heat pump or a loop, or removes it. A stream has none of these.
 * @param {Case} plant @param {Network} network @param {string} name @param {Edit} edit
 * @param {(network: Network) => void} hold Keeps what was typed from being chosen anew.
 */
export const circuitTools = (plant, network, name, edit, hold) =>
  KINDS.flatMap(({ kind, low, high, cost, unit }) => {
    const circuit = network[kind]?.find((one) => one.name === name);
    if (!circuit) return [];
    const isSized = plant[kind]?.some((offer) => offer.name === name && offer[cost]);
    const inputs = [low, high, ...(isSized ? ["capacity"] : [])].map((key) => ({
      key,
      input: h("input", { value: String(circuit[key] ?? 0) }),
    }));
    const set = button("Set", () => {
      // What is left alone keeps every digit, also where it would read as thousands.
      const typed = inputs
        .filter(({ key, input }) => input.value !== String(circuit[key] ?? 0))
        .map(({ key, input }) => [key, numberOf(input.value)]);
      if (typed.some(([, value]) => value === null)) throw new Error("Give numbers, such as 1234 or 12.5.");
      const changed = install(network, kind, { ...circuit, ...Object.fromEntries(typed) });
      hold(changed);
      return edit(changed, `Changed ${name}`);
    });
    const degrees = plant.temperatureUnit === "K" ? "K" : "°C";
    return [
      ...inputs.map(({ key, input }) => {
        input.onkeydown = (event) => void (event.key === "Enter" && set.click());
        return field(`${key[0].toUpperCase()}${key.slice(1)} ${key === "capacity" ? unit : degrees}`, input);
      }),
      set,
      button(`Remove ${name}`, () => edit(uninstall(network, kind, name), `Removed ${name}`)),
    ];
  });
