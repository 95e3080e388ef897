import { ApiError } from "./api.js";
import { inPageWords } from "./case-columns.js";
import { actions, fill, h, list, messageOf, note, undoButtons } from "./dom.js";
import { money } from "./format.js";
import { GridEditor } from "./grid-editor.js";
import { showViews } from "./views.js";

const KEYS =
  "Keys in the grid: arrows go from part to part, Enter chooses, Delete removes, S splits, A sets the area, " +
  "U adds a heater or cooler, Escape lets go, and Ctrl+Z undoes.";

/**
 * A network that was tried, and the edit that made it.
 * @typedef {object} State
 * @property {Network} network Without the areas and shells that were left open, which every trial finds anew.
 * @property {string} words
 * @property {boolean} resize Whether the next edit chooses all areas.
 * @property {Trial} [trial] None if the case has changed since.
 */

/**
 * @typedef {object} Owner
 * @property {(network: Network, resize: boolean) => Promise<Trial>} run
 * @property {(network: Network, resize: boolean) => void} keep Told every edit at once, so that a reload loses none.
 * @property {(rule: string) => HTMLElement | false} [lifter] Leads to where a rule that is broken can be changed.
 */

/** Edits on the grid, each rated at once, with their history. */
export class Workbench {
  views = h("div", { className: "workbench" });
  resize = h("input", { type: "checkbox" });

  /** @type {Network} With any area that has been typed and is not rated yet. */
  network = { exchangers: [] };

  #outcome = h("div", { role: "status" }, note("Rating…"));
  #buttons;
  #grid;

  /** @type {State[]} */
  #states = [];
  #at = -1;

  /** @param {Case} plant @param {AbortSignal} left @param {Owner} owner */
  constructor(plant, left, owner) {
    this.plant = plant;
    this.left = left;
    this.owner = owner;
    this.#grid = new GridEditor(this.views, plant, this);
    this.#buttons = undoButtons(left, (steps) => this.#travel(steps));
    this.resize.onchange = () => this.apply(this.network, this.resize.checked ? "Chose the areas" : "Kept the areas");
  }

  /** The network as it was rated, with the sizes that were found for those left open. @returns {Network} */
  get sized() {
    const found = this.#states[this.#at].trial?.network.exchangers;
    const exchangers = this.network.exchangers.map((unit, e) => ({
      ...(found?.[e] ?? unit),
      area: unit.area ?? found?.[e].area,
      shells: unit.shells ?? found?.[e].shells,
    }));
    return { ...this.network, exchangers };
  }

  get isEdited() {
    return this.network !== this.#states[0].network;
  }

  /** @param {number} index */
  areaOf(index) {
    const [{ area }, { trial }] = [this.network.exchangers[index], this.#states[this.#at]];
    return area !== undefined && area === trial?.network.exchangers[index].area
      ? (trial.areasToOrder[index] ?? undefined)
      : area;
  }

  /** @param {import("./dom.js").Child[]} more Stands beside Undo and Redo. */
  draw(...more) {
    const title = h("div", { className: "title" }, this.#outcome, actions(more, this.#buttons));
    return [h("section", { className: "card bench" }, title, this.#grid.tools), this.views, note(KEYS)];
  }

  /** Shows a network with the areas that it has. @param {Network} network @param {string} words */
  async start(network, words, resize = false) {
    this.#push(await this.#rate({ network, words, resize }, false));
  }

  /** @param {Network} network @param {string} words */
  async apply(network, words) {
    const resize = this.resize.checked;
    await this.#attempt(async () => {
      this.owner.keep(network, resize);
      const state = await this.#rate({ network, words, resize }, resize).catch((error) => {
        if (error instanceof ApiError && error.status > 0) this.owner.keep(this.network, resize);
        throw error;
      });
      this.#push(state);
      this.owner.keep(this.network, resize);
    });
  }

  /** @param {Network} network */
  hold(network) {
    if (this.views.ariaBusy) return;
    [this.network, this.resize.checked, this.#buttons[0].disabled] = [network, false, false];
    this.owner.keep(network, false);
    fill(this.#outcome.querySelector(".pending") ?? h("span"), " The new size is not rated yet.");
  }

  /** Rates the network again, as the case has changed. False if another rating is under way. */
  refresh() {
    for (const state of this.#states) state.trial = undefined;
    const state = { ...this.#states[this.#at], network: this.network, resize: this.resize.checked };
    return this.#attempt(() => this.#revisit(this.#at, state));
  }

  /** An edit is made on the network that is shown, so none is taken while another is rated. */
  async #attempt(/** @type {() => Promise<void>} */ work) {
    if (this.views.ariaBusy) return false;
    this.views.ariaBusy = "true";
    try {
      await work();
    } catch (error) {
      const words = (error instanceof ApiError && error.faults[0]?.message) || messageOf(error);
      if (!this.left.aborted) fill(this.#outcome, h("p", { className: "fault" }, `Not rated. ${inPageWords(words)}`));
    } finally {
      this.views.ariaBusy = null;
    }
    return true;
  }

  /** @param {State} state @param {boolean} resize @returns {Promise<State>} */
  async #rate(state, resize) {
    const trial = await this.owner.run(state.network, resize);
    const exchangers = trial.network.exchangers.map(({ stage, area, shells }, e) => ({
      ...state.network.exchangers[e],
      stage,
      ...(resize && { area, shells }),
    }));
    return { ...state, trial, network: { ...trial.network, exchangers } };
  }

  /** @param {State} state */
  #push(state) {
    this.#states.splice(++this.#at, Infinity, state);
    this.#show();
  }

  /** Undo first takes back an area that is not rated yet. @param {number} steps */
  #travel(steps) {
    const at = this.#at + (steps < 0 && this.network !== this.#states[this.#at].network ? 0 : steps);
    this.#grid.keepFocus();
    return this.#attempt(async () => {
      await this.#revisit(at, this.#states[at]);
      this.owner.keep(this.network, this.resize.checked);
    });
  }

  /** @param {number} at @param {State} state */
  async #revisit(at, state) {
    this.#states[at] = state.trial ? state : await this.#rate(state, false);
    this.#at = at;
    this.#show();
  }

  #show() {
    const { network, words, resize, trial } = this.#states[this.#at];
    if (!trial) return;
    const cost = trial.totalAnnualCost;

    /** @param {State | undefined} state @param {string} when */
    const change = (state, when) => {
      const before = state?.trial?.totalAnnualCost ?? null;
      if (cost === null || before === null) return [];
      const more = Math.abs(cost) < 1000 ? cost - before : Math.round(cost) - Math.round(before);
      return Math.abs(cost - before) <= 1e-6 * Math.abs(before) || more === 0
        ? `as ${when}`
        : `${money(Math.abs(more), this.plant)} ${more > 0 ? "more" : "less"} than ${when}`;
    };
    const changes = [
      change(this.#states[this.#at - 1], "before"),
      this.#at > 1 ? change(this.#states[0], "at the start") : [],
    ].flat();
    const basis = this.plant.uncertainty?.length ? " without the uncertain ranges" : "";
    const fails = cost === null || trial.broken.length > 0;
    const rules = trial.broken.map((rule) => h("span", {}, inPageWords(rule), " ", this.owner.lifter?.(rule)));
    fill(
      this.#outcome,
      h(
        "p",
        { className: fails ? "lead fails" : "lead" },
        `${words}.`,
        cost !== null && ` ${[`It costs ${money(cost, this.plant)} a year${basis}`, ...changes].join(", ")}.`,
        fails && ` ${trial.verdict}`,
        h("span", { className: "pending note" }),
      ),
      list([...rules, ...trial.messages]),
    );
    const [undo, redo] = this.#buttons;
    [undo.disabled, redo.disabled] = [this.#at === 0, this.#at === this.#states.length - 1];
    [this.network, this.resize.checked] = [network, resize];
    showViews(this.views, trial.views);
    this.#grid.show();
  }
}
