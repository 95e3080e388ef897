// The two pages on which a network is edited.

import { ApiError, download, json, post, submit } from "./api.js";
import { CaseEditor } from "./case-editor.js";
import { actions, button, card, fill, h, saveJson } from "./dom.js";
import { draft } from "./draft.js";
import { amount, count } from "./format.js";
import { change } from "./network-edits.js";
import { EXPORTS, periodOf } from "./views.js";
import { Workbench } from "./workbench.js";

const RATE_AFTER_MILLISECONDS = 400;

/** What the page of an edited network lets the reader change in its case. */
const TERMS = [
  ...["forbidden", "required", "limits", "retrofit", "uncertainty", "existing", "economics"],
  ...["exchangerCost", "heaterCost", "coolerCost", "matchCosts", "splitCost", "pipeCost"],
];

/** @type {[RegExp, string][]} By the words of a rule that is broken, the field that lifts it. */
const RULES = [
  [/too many units/, "limits.units"],
  [/too many splits/, "limits.splits"],
  [/too many/, "limits.changes"],
  [/forbids/, "forbidden"],
  [/requires/, "required"],
  [/maxAddedArea/, "retrofit.maxAddedArea"],
  [/moveCost/, "retrofit.moveCost"],
  [/the budget/, "limits.investment"],
  [/is locked/, "existing"],
  [/one shell has at most/, "exchangerCost.maxArea"],
];

/** Types and measurements belong to the case, and the server puts them where they hold. @param {Network} network */
const bare = (network) => ({
  ...network,
  exchangers: network.exchangers.map((unit) => ({ ...unit, type: undefined, u: undefined, fouling: undefined })),
});

/** What tells an alternative from the others. @param {Case} plant @param {Alternative} alternative */
const nameOf = (plant, { units, changes, investment }) =>
  plant.limits?.investment === undefined
    ? `alternative with ${plant.existing ? count(changes, "change") : count(units, "unit")}`
    : `alternative for ${amount(investment ?? 0)}`;

/** @param {string} words @param {HTMLElement} back */
const title = (words, back) => h("div", { className: "title" }, h("h1", {}, words), actions(back));

/** A job's design, one of its alternatives or the network that it tested, to change by hand. @type {View} */
export async function editView(page, left, id, index) {
  /** @type {[Job, Case, Result]} */
  const [job, plant, result] = await Promise.all([
    json(`jobs/${id}`, { signal: left }),
    json(`jobs/${id}/case`, { signal: left }),
    json(`jobs/${id}/result`, { signal: left }),
  ]);
  const alternative = index ? result.alternatives?.[Number(index)] : undefined;
  const start = index ? alternative?.network : result.network;
  if (!start) throw new Error("This job has no such network.");
  const isTest = job.kind !== "design";
  const which = alternative ? nameOf(plant, alternative) : isTest ? "network" : "design";

  const key = `hen-edit/${id}/${index ?? ""}`;
  const earlier = JSON.parse(sessionStorage.getItem(key) ?? "null");
  let timer = 0;

  // An alternative that is picked opens as it was found, and only a reload or a step back goes on with its edits.
  const goesOn = earlier?.network && (!alternative || history.state === "edited");

  // What was typed shows at once, while the job's own network is rated in the job's own case.
  let rated = structuredClone(plant);
  if (goesOn) restoreTerms();
  const terms = new CaseEditor(plant, termsChanged, "terms");
  const bench = new Workbench(plant, left, {
    run: (network, resize) =>
      json("trials", post({ case: rated, network: bare(network), resize: resize || "new" }, left)).then(
        (trial) => (terms.showFaults([]), trial),
        (error) => (terms.showFaults(error instanceof ApiError ? error.faults : []), Promise.reject(error)),
      ),
    keep,
    lifter(rule) {
      const place = RULES.find(([words]) => words.test(rule))?.[1];
      return place !== undefined && button("Change this rule", () => terms.reveal(place), { className: "link" });
    },
  });

  function keep(network = bench.network, resize = bench.resize.checked) {
    sessionStorage.setItem(key, JSON.stringify({ network, resize, terms: TERMS.map((field) => plant[field]) }));
    history.replaceState("edited", "");
  }

  function termsChanged() {
    keep();
    clearTimeout(timer);
    timer = setTimeout(async () => left.aborted || (await bench.refresh()) || termsChanged(), RATE_AFTER_MILLISECONDS);
  }

  function restoreTerms() {
    for (const [at, terms] of earlier.terms.entries()) plant[TERMS[at]] = terms ?? undefined;
  }

  async function resume() {
    if (!goesOn) restoreTerms();
    terms.open(plant);
    await bench.start(earlier.network, "As you left it", earlier.resize);
    keep();
    resuming.hidden = true;
  }

  const name = String(plant.name ?? id);
  const label = () => `${bench.isEdited ? "edited " : ""}${which}`;
  const file = () => `${id}-${label().replaceAll(",", "").replaceAll(" ", "-")}`;
  const asked = () => ({
    case: { ...plant, name: isTest && !bench.isEdited ? name : `${name}, ${label()}` },
    network: bare(bench.sized),
  });
  const options = () => json(`jobs/${id}/options`);
  const test = async () => {
    if (!plant.uncertainty?.length) throw new Error("Add a range below to test it over.");
    location.hash = `#/job/${await submit({ ...asked(), options: isTest ? await options() : {} })}`;
  };
  const adopt = async () => {
    const locked = plant.existing?.exchangers.filter((unit) => unit.locked).map((unit) => unit.name) ?? [];
    const existing = locked.reduce((network, unit) => change(network, unit, { locked: true }), bench.sized);
    draft.edit({ ...plant, structure: "free", existing }, isTest ? {} : await options());
  };
  const resuming = button("Open your earlier edits", resume, { hidden: !earlier?.network });
  document.title = `${name} · HenCluster`;
  fill(
    page,
    title(`${name}: edit the ${alternative ? which : "network"}`, h("a", { href: `#/job/${id}` }, "Back to the job")),
    bench.draw(resuming, h("label", {}, bench.resize, " Choose the cheapest areas")),
    card(
      "Use this network",
      actions(
        button("Save the network file", () => saveJson(asked().network, `${file()}.network`)),
        button("Make it today's network", adopt),
        button("Test its flexibility", test),
        h("span", { className: "apart" }, "Download"),
        EXPORTS.map(([words, kind]) =>
          button(words, () =>
            download(`trials/exports/${kind}?period=${periodOf(bench.views)}`, `${file()}-${kind}`, post(asked())),
          ),
        ),
      ),
    ),
    terms.element,
    terms.notice,
  );
  await bench.start(start, `The ${which}`, !isTest);
  rated = plant;
  if (goesOn) resuming.click();
}

/** Today's network of the case in the editor, to draw or correct. Every edit goes into the draft. @type {View} */
export async function todayView(page, left) {
  const { plant } = draft;
  const bench = new Workbench(plant, left, {
    run: (existing) => json("trials", post({ case: { ...plant, structure: "free", existing } }, left)),
    keep(network) {
      plant.existing = network.exchangers.length > 0 ? network : undefined;
      if (plant.existing && plant.structure === "stagewise") plant.structure = "free";
      draft.edited("today");
    },
  });
  const back = h("a", { className: "button primary", href: "#/new" }, "Back to the case");
  fill(page, title("Today's network", back), bench.draw());
  try {
    await bench.start(plant.existing ?? { exchangers: [], paths: {} }, "Today's network");
  } catch (error) {
    if (!(error instanceof ApiError && error.faults.length > 0)) throw error;
    location.replace("#/new/faults");
  }
}
