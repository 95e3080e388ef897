import { ApiError, json } from "./api.js";
import { CaseEditor } from "./case-editor.js";
import { actions, button, card, field, fill, h, list, messageOf, note, save } from "./dom.js";
import { amount, count } from "./format.js";
import { sources } from "./sources.js";

const CHECK_AFTER_MILLISECONDS = 300;
const MOST_FAULTS_LISTED = 20;

/** The case being edited. It outlives the page, so that a look at the jobs loses nothing. */
let draft = emptyCase();
let isTouched = false;

/** @returns {Case} */
function emptyCase() {
  return {
    streams: [{ name: "H1" }, { name: "C1" }],
    utilities: [
      { name: "Steam", kind: "hot" },
      { name: "Water", kind: "cold" },
    ],
  };
}

/** Opens the editor on a case. @param {Case} plant */
export function startFrom(plant) {
  [draft, isTouched] = [plant, true];
  location.hash = "#/new";
}

/** @type {View} */
export async function newDesignView(page, left) {
  const [editing, verdict] = [h("div"), h("div", { role: "status" })];
  const options = runOptions();
  let editor = new CaseEditor(draft, changed);
  let [timer, checking] = [0, new AbortController()];

  function changed() {
    isTouched = true;
    checking.abort();
    clearTimeout(timer);
    timer = setTimeout(check, CHECK_AFTER_MILLISECONDS);
  }

  /** @param {Case} plant */
  function open(plant) {
    editor = new CaseEditor((draft = plant), changed);
    fill(editing, editor.element);
    changed();
  }

  async function check() {
    const { signal } = (checking = new AbortController());
    try {
      /** @type {CaseCheck} */
      const { impossible, targets } = await json("check", { method: "POST", body: JSON.stringify(draft), signal });
      editor.showFaults([]);
      const over = (draft.periods?.length ?? 0) > 1 ? " on average" : "";
      fill(
        verdict,
        impossible.length > 0
          ? [h("p", { className: "fault" }, "No network can meet this case."), list(impossible)]
          : note(
              `The case is valid. Any network needs at least ${amount(targets.minHotUtility)} kW of heating and ` +
                `${amount(targets.minColdUtility)} kW of cooling${over}.`,
            ),
      );
    } catch (error) {
      if (!signal.aborted) showRefusal(error);
    }
  }

  /** @param {unknown} error */
  function showRefusal(error) {
    const faults = error instanceof ApiError ? error.faults : [];
    editor.showFaults(faults);
    fill(
      verdict,
      h(
        "p",
        { className: "fault" },
        faults.length > 0 ? `${count(faults.length, "fault")} to mend:` : messageOf(error),
      ),
      list(
        faults
          .slice(0, MOST_FAULTS_LISTED)
          .map((fault) =>
            fault.source === "case"
              ? button(fault.message, () => editor.reveal(fault.place), { className: "link" })
              : `${fault.place}: ${fault.message}`,
          ),
      ),
    );
  }

  async function submit() {
    checking.abort();
    clearTimeout(timer);
    const chosen = options.read();
    if (chosen === null) return;
    try {
      /** @type {Job} */
      const job = await json("jobs", { method: "POST", body: JSON.stringify({ case: draft, options: chosen }) });
      location.hash = `#/job/${job.id}`;
    } catch (error) {
      showRefusal(error);
    }
  }

  const saveCase = () =>
    save(new Blob([JSON.stringify(draft, null, 2)], { type: "application/json" }), `${draft.name ?? "case"}.json`);
  fill(editing, editor.element);
  fill(
    page,
    h("h1", {}, "New design"),
    await sources(left, open, () => open(emptyCase())),
    editing,
    card(
      "Run",
      options.element,
      verdict,
      actions(button("Design the network", submit, { className: "primary" }), button("Save the case file", saveCase)),
    ),
  );
  if (isTouched) await check();
}

function runOptions() {
  const timeLimit = h("input", { type: "number", value: "60", min: "0.1", step: "any", required: true });
  const gap = h("input", { type: "number", value: "1", min: "0", max: "100", step: "any", required: true });
  const areas = h(
    "select",
    {},
    new Option("the installed areas", "installed"),
    new Option("the structure alone", "unlimited"),
  );
  return {
    element: h(
      "div",
      { className: "fields" },
      field("Time limit (s)", timeLimit),
      field("Stop at a gap of (%)", gap),
      field("Flexibility counts", areas),
    ),
    read: () =>
      timeLimit.reportValidity() && gap.reportValidity()
        ? { timeLimitSeconds: timeLimit.valueAsNumber, gap: gap.valueAsNumber / 100, areas: areas.value }
        : null,
  };
}
