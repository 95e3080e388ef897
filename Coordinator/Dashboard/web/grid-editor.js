import { circuitTools, offerButtons } from "./circuit-tools.js";
import { button, field, fill, h } from "./dom.js";
import * as edits from "./network-edits.js";
import { numberOf } from "./numbers.js";

/**
 * @typedef {object} Bench
 * @property {Network} network What an edit is made on.
 * @property {Network} sized The same, with all that its rating found.
 * @property {(index: number) => number | undefined} areaOf An exchanger's, unless it is left open.
 * @property {(network: Network, words: string) => Promise<void>} apply
 * @property {(network: Network) => void} hold Takes a size that is still being typed.
 */

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Turns what is done to the handles of a grid diagram into edits. One handle is chosen, and then another: two places
 * make an exchanger, and a ring and a place move one. Dragging from one to the other does the same.
 */
export class GridEditor {
  tools = h("div", { className: "actions tools", role: "group", ariaLabel: "What to do with the chosen part" });

  /** @type {SVGElement | null} */
  #chosen = null;

  /** Where the keyboard was when an edit began. @type {{x: number, y: number} | null} */
  #focusAt = null;

  /** @param {HTMLElement} views Where the diagram is drawn. @param {Case} plant @param {Bench} bench */
  constructor(views, plant, bench) {
    this.views = views;
    this.plant = plant;
    this.bench = bench;

    /** @type {SVGElement | null} */
    let pressed = null;
    views.addEventListener("pointerdown", (event) => {
      pressed = handleOf(event.target);
    });
    views.addEventListener("pointerup", (event) => {
      const released = handleOf(document.elementFromPoint(event.clientX, event.clientY));
      if (pressed && released && pressed !== released) {
        this.#choose(pressed);
        this.#activate(released);
      }
      pressed = null;
    });

    // A tap ends in a click, which would hit the tools if they had grown under it by then.
    views.addEventListener("click", ({ target }) => {
      const handle = handleOf(target);
      if (handle) this.#activate(handle);
    });
    views.addEventListener("keydown", (event) => this.#key(event));
  }

  get #handles() {
    return /** @type {SVGElement[]} */ ([...this.views.querySelectorAll(".handle")]);
  }

  get #network() {
    return this.bench.network;
  }

  /** Call this when a diagram has been drawn. */
  show() {
    const from = this.#focusAt;
    this.#focusAt = null;
    this.#choose(null);
    const [first] = this.#handles;
    this.#rove(from ? least(this.#handles, (to) => Math.hypot(to.x - from.x, to.y - from.y)) : first, from !== null);
  }

  /** The next diagram takes the keyboard's focus where this one has it. */
  keepFocus() {
    const handle = handleOf(document.activeElement) ?? this.#chosen;
    this.#focusAt = handle && centreOf(handle);
  }

  /** One handle is a tab stop, and the arrow keys reach the others. @param {SVGElement | undefined} handle */
  #rove(handle, focus = true) {
    if (!handle) return;
    for (const other of this.#handles) other.tabIndex = other === handle ? 0 : -1;
    if (focus) handle.focus();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const handle = handleOf(event.target);
    if (!handle || event.ctrlKey || event.metaKey || event.altKey) return;
    const [side, arrow] = [sideOf(handle), ARROWS[event.key]];
    if (arrow) {
      const from = centreOf(handle);

      // Straight on is nearer than aslant.
      this.#rove(
        least(this.#handles, (to) => {
          const [x, y] = [to.x - from.x, to.y - from.y];
          const [ahead, aside] = [x * arrow[0] + y * arrow[1], Math.abs(x * arrow[1] + y * arrow[0])];
          return ahead < 1 ? Infinity : arrow[0] === 0 ? 100 * ahead + aside : ahead + 100 * aside;
        }),
      );
    } else if (event.key === "Enter" || event.key === " ") this.#activate(handle);
    else if (event.key === "Escape") this.#choose(null);
    else if (side && (event.key === "Delete" || event.key === "Backspace")) this.#remove(side);
    else if (side && event.key === "s" && !this.#isCircuit(side)) this.#split(side);
    else if (side && event.key === "a") {
      this.#choose(handle);
      this.tools.querySelector("input")?.select();
    } else if (!side && event.key === "u") {
      this.#choose(handle);
      this.tools.querySelector("button")?.focus();
    } else return;
    event.preventDefault();
  }

  /** @param {SVGElement} handle */
  #activate(handle) {
    const [chosen, place] = [this.#chosen, placeOf(handle)];
    this.#rove(handle);
    if (!chosen || !place || !this.#isTarget(handle)) return this.#choose(handle === chosen ? null : handle);
    const [side, other] = [sideOf(chosen), placeOf(chosen)];
    if (side) this.#edit(edits.move(this.#network, side, place), `Moved ${side.exchanger}`);
    if (other) this.#add(place.isHot, place.stream, other.stream, [place, other]);
  }

  /** Whether choosing this handle next would complete an edit. @param {SVGElement} handle */
  #isTarget(handle) {
    if (!this.#chosen || !placeOf(handle)) return false;
    const [{ kind, stream }, side] = [handle.dataset, sideOf(this.#chosen)];
    if (!side) return kind !== this.#chosen.dataset.kind && stream !== this.#chosen.dataset.stream;

    // No exchanger joins a heat pump or a loop to itself.
    const unit = this.#network.exchangers.find(({ name }) => name === side.exchanger);
    return kind === this.#chosen.dataset.kind && stream !== (side.isHot ? unit?.cold : unit?.hot);
  }

  /** @param {Side | Place} part */
  #isCircuit({ stream }) {
    return edits.circuitOf(this.#network, stream) !== undefined;
  }

  /** @param {SVGElement | null} handle */
  #choose(handle) {
    this.#chosen = handle;
    for (const other of this.#handles) {
      other.ariaPressed = String(other === handle);
      other.classList.toggle("target", this.#isTarget(other));
    }
    const [side, place] = [handle && sideOf(handle), handle && placeOf(handle)];
    fill(
      this.tools,
      handle && h("strong", {}, handle.ariaLabel),
      side
        ? this.#sideTools(side)
        : place
          ? this.#placeTools(place)
          : [
              ...offerButtons(this.plant, this.#network, this.#edit.bind(this)),
              hint("Choose a + on a hot and on a cold stream to add an exchanger, or a ring to change one."),
            ],
    );
  }

  /** @param {Side} side */
  #sideTools(side) {
    const index = this.#network.exchangers.findIndex(({ name }) => name === side.exchanger);
    const area = h("input", { value: String(this.bench.areaOf(index) ?? ""), placeholder: "as needed" });
    const before = this.#network;
    const { area: given, shells: fixed } = before.exchangers[index];
    const usual = String(this.bench.sized.exchangers[index].shells ?? "");
    const shells = h("input", { value: given === undefined ? String(fixed ?? "") : usual, placeholder: "as needed" });
    const typed = () => {
      const [size, number] = [area, shells].map(({ value }) => (value.trim() === "" ? undefined : numberOf(value)));
      return size === null || (size ?? 0) < 0 || number === null || !Number.isInteger(number ?? 1) || (number ?? 1) < 1
        ? undefined
        : edits.change(before, side.exchanger, { area: size, shells: number });
    };

    // Until the shells are typed in, they are left open whenever the area is.
    let hasOwnShells = given === undefined && fixed !== undefined;
    area.oninput = () => {
      if (!hasOwnShells) shells.value = area.value.trim() === "" ? "" : usual;
      this.bench.hold(typed() ?? before);
    };
    shells.oninput = () => {
      hasOwnShells = true;
      this.bench.hold(typed() ?? before);
    };
    const set = button("Set the size", () => {
      const network = typed();
      if (!network) throw new Error("Give 0 or more m², such as 1234 or 12.5, and a whole number of shells from 1.");
      this.bench.hold(network);
      return this.#edit(network, `Set the size of ${side.exchanger}`);
    });
    for (const input of [area, shells]) input.onkeydown = (event) => void (event.key === "Enter" && set.click());
    return [
      field("Area m²", area),
      field("Shells", shells),
      set,
      !this.#isCircuit(side) && button("Split the stream here", () => this.#split(side)),
      button("Remove", () => this.#remove(side)),
      hint("To move this side, choose a marked +."),
    ];
  }

  /** @param {Place} place */
  #placeTools(place) {
    const { isHot } = place;
    return [
      ...this.plant.utilities
        .filter(({ kind }) => kind === (isHot ? "cold" : "hot"))
        .map(({ name }) =>
          button(`${isHot ? "Cool" : "Heat"} with ${name}`, () =>
            this.#add(isHot, place.stream, String(name), [place]),
          ),
        ),
      ...circuitTools(this.plant, this.#network, place.stream, this.#edit.bind(this), (held) => this.bench.hold(held)),
      edits.isEmptyBranch(this.#network, place) &&
        button("Remove this branch", () =>
          this.#edit(edits.closeBranch(this.#network, place), `Removed a branch of ${place.stream}`),
        ),
      hint("For an exchanger, choose a marked +."),
    ];
  }

  /** @param {boolean} isHot Of the first. @param {string} first @param {string} second @param {Place[]} places */
  #add(isHot, first, second, places) {
    // With the name of one of today's, it would be taken for that one.
    const name = edits.freeName([...this.#network.exchangers, ...(this.plant.existing?.exchangers ?? [])]);
    const [hot, cold] = isHot ? [first, second] : [second, first];
    return this.#edit(edits.add(this.#network, { name, hot, cold }, places), `Added ${name}`);
  }

  /** @param {Side} side */
  #remove({ exchanger }) {
    return this.#edit(edits.remove(this.#network, exchanger), `Removed ${exchanger}`);
  }

  /** @param {Side} side */
  #split(side) {
    return this.#edit(edits.split(this.#network, side), `Split ${side.stream} at ${side.exchanger}`);
  }

  /** @param {Network} network @param {string} words */
  #edit(network, words) {
    this.keepFocus();
    return this.bench.apply(network, words);
  }
}

/** @param {string} words */
const hint = (words) => h("span", { className: "note" }, words);

/** @param {EventTarget | null} target */
const handleOf = (target) =>
  /** @type {SVGElement | null} */ (target instanceof Element ? target.closest(".handle") : null);

/** @param {SVGElement} handle @returns {Side | null} */
const sideOf = ({ dataset: { stream = "", kind, exchanger } }) =>
  exchanger === undefined ? null : { stream, isHot: kind === "hot", exchanger };

/** @param {SVGElement} handle @returns {Place | null} */
const placeOf = ({ dataset: { stream = "", kind, place } }) =>
  place === undefined ? null : { stream, isHot: kind === "hot", at: place.split(".").map(Number) };

/** In the diagram's own units, which zooming leaves alone. @param {SVGElement} handle */
function centreOf(handle) {
  const circle = /** @type {SVGCircleElement} */ (handle.querySelector("circle"));
  return { x: circle.cx.baseVal.value, y: circle.cy.baseVal.value };
}

/** @param {SVGElement[]} handles @param {(centre: {x: number, y: number}) => number} distance */
function least(handles, distance) {
  const distances = handles.map((handle) => distance(centreOf(handle)));
  const nearest = Math.min(...distances);
  return nearest === Infinity ? undefined : handles[distances.indexOf(nearest)];
}
