import { revised } from "./assumptions.js";

const KEY = "hen-draft";

/** Of the texts of all the cases that Undo can go back to. */
const MOST_CHARACTERS = 50e6;

/** @typedef {{key: string, text: string, plant: Case, options: Fields, isEdited: boolean, time?: number}} Stored */

/** @returns {Case} */
const emptyCase = () => ({
  structure: "free",
  streams: [{ name: "H1" }, { name: "C1" }],
  utilities: [
    { name: "Steam", kind: "hot" },
    { name: "Water", kind: "cold" },
  ],
});

/** @param {Storage} store @param {string} key @returns {Stored[]} */
function read(store, key) {
  const text = store.getItem(key);
  return text ? [{ key, ...JSON.parse(text), text }] : [];
}

/**
 * The case that is being edited, with its history and the options of its run. Each tab has its own, which outlasts a
 * reload. One with unsaved changes also outlasts its tab, under a key that no other tab writes to.
 */
class Draft {
  plant = emptyCase();

  /** @type {Fields} */
  options = {};

  /** Whether it has changes that are in no file and no job. */
  isEdited = false;

  /** False if the browser has no room for it. */
  isKept = true;

  /** Tells the cases apart that were opened in turn. */
  serial = 0;

  #key = `${KEY}/${Math.random()}`;

  /** @type {Stored | undefined} What it was read from, which its first edit replaces. */
  #origin;

  /** Whether it was left by another tab, and has not been touched in this one. */
  #isBorrowed = false;

  /** @type {{text: string, serial: number}[]} */
  #steps;
  #at = 0;

  /** @type {string | undefined} The cell in which the last step was typed. */
  #cell;

  /** @type {Case | undefined} As it was before that step, if it has assumptions. */
  #before;

  constructor() {
    try {
      const [own] = read(sessionStorage, KEY);
      const origin = own ?? this.others()[0];
      if (origin) [this.plant, this.options, this.isEdited] = [origin.plant, origin.options, origin.isEdited];
      [this.#origin, this.#isBorrowed] = [origin, !own];
    } catch {
      this.isKept = false;
    }
    this.#steps = [{ text: JSON.stringify(this.plant), serial: 0 }];
    window.addEventListener("beforeunload", (event) => this.isEdited && !this.isKept && event.preventDefault());
  }

  /** Whether there is anything to check yet. */
  get isBegun() {
    return this.#steps[this.#at].text !== JSON.stringify(emptyCase());
  }

  /** The unsaved drafts of other tabs, open or closed, the newest first. */
  others() {
    return Object.keys(this.isKept ? localStorage : {})
      .filter((key) => key.startsWith(KEY) && key !== this.#key && key !== this.#origin?.key)
      .flatMap((key) => read(localStorage, key))
      .sort((one, other) => (other.time ?? 0) - (one.time ?? 0));
  }

  mayDiscard() {
    return !this.isEdited || this.#isBorrowed || confirm("Discard your changes to the case in the editor?");
  }

  /** @param {Case} plant @param {Fields} options */
  replace(plant = emptyCase(), options = this.options) {
    if (this.#isBorrowed) this.#origin = undefined;
    [this.plant, this.options, this.serial] = [plant, options, Math.max(...this.#steps.map((one) => one.serial)) + 1];
    this.#step();
    this.keep(false);
  }

  /** @param {Stored} other */
  adopt(other) {
    this.replace(other.plant, other.options);
    this.#origin = other;
    this.keep(true);
  }

  /** Opens the editor on a case, unless its draft is to be kept. @param {Case} plant @param {Fields} options */
  edit(plant, options) {
    if (!this.mayDiscard()) return;
    this.replace(plant, options);
    location.hash = "#/new";
  }

  /** Call this when the case has been edited. @param {string} [cell] What is typed on in one cell is one step. */
  edited(cell) {
    if (cell && cell === this.#cell) this.#at--;
    else this.#before = this.plant.assumptions && JSON.parse(this.#steps[this.#at].text);
    if (this.#before) this.plant.assumptions = revised(this.#before, this.plant);
    this.#step(cell);
    this.keep(true);
  }

  /** Takes a new reading of the same tables. @param {Case} plant */
  reread(plant) {
    this.plant = plant;
    this.#step();
    this.keep();
  }

  /** @param {number} steps -1 to undo, and 1 to redo. */
  canTravel(steps) {
    return this.#at + steps in this.#steps;
  }

  /** @param {number} steps */
  travel(steps) {
    const { text, serial } = this.#steps[(this.#at += steps)];
    [this.plant, this.serial, this.#cell] = [JSON.parse(text), serial, undefined];
    this.keep(this.isBegun);
  }

  /** @param {boolean} isEdited */
  keep(isEdited = this.isEdited) {
    const [{ plant, options }, key, origin] = [this, this.#key, this.#origin];
    [this.isEdited, this.isKept, this.#origin, this.#isBorrowed] = [isEdited, true, undefined, false];
    const text = JSON.stringify({ key, plant, options, isEdited, time: Date.now() });
    try {
      // An older draft must not come back in the place of one that does not fit.
      sessionStorage.removeItem(KEY);
      localStorage.removeItem(key);
      if (origin && localStorage.getItem(origin.key) === origin.text) localStorage.removeItem(origin.key);
      sessionStorage.setItem(KEY, text);
      if (isEdited) localStorage.setItem(key, text);
    } catch {
      this.isKept = false;
    }
  }

  /** @param {string} [cell] */
  #step(cell) {
    const [step, last] = [{ text: JSON.stringify(this.plant), serial: this.serial }, this.#steps[this.#at]];
    const isNew = step.text !== last.text || step.serial !== last.serial;
    this.#steps = [...this.#steps.slice(0, this.#at + 1), ...(isNew ? [step] : [])].slice(
      -Math.max(2, Math.floor(MOST_CHARACTERS / step.text.length)),
    );
    [this.#at, this.#cell] = [this.#steps.length - 1, isNew ? cell : undefined];
  }
}

export const draft = new Draft();
