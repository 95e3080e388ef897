import { ApiError, json, post, submit } from "./api.js";
import { CaseEditor } from "./case-editor.js";
import { actions, button, card, field, fill, folded, h, list, messageOf, note, saveJson, undoButtons } from "./dom.js";
import { draft } from "./draft.js";
import { amount, count } from "./format.js";
import { numberOf } from "./numbers.js";
import { sources } from "./sources.js";

const CHECK_AFTER_MILLISECONDS = 300;
const MOST_FAULTS_LISTED = 20;
const OPTIONS = new Map([
  ["timeLimitSeconds", "Time limit (s)"],
  ["gap", "Stop at a gap of (%)"],
  ["workLimit", "Work limit (about thread-seconds)"],
  ["seed", "Seed"],
]);

/** With a word in its address, it was opened because the grid cannot draw a case with faults. @type {View} */
export async function newDesignView(page, left, isFromGrid) {
  const [verdict, options] = [h("div", { role: "status" }), h("div", {}, runOptions())];
  const unkept = h("p", { className: "fault" }, "The browser cannot keep this draft. Save the case file.");
  const editor = new CaseEditor(draft.plant, (cell) => {
    draft.edited(cell);
    checkSoon();
  });
  const [undo, redo] = undoButtons(left, (steps) => {
    draft.travel(steps);
    reopen();
  });
  let [timer, checking] = [0, new AbortController()];

  function checkSoon() {
    [unkept.hidden, undo.disabled, redo.disabled] = [draft.isKept, !draft.canTravel(-1), !draft.canTravel(1)];
    stopChecking();
    if (draft.isBegun) timer = setTimeout(check, CHECK_AFTER_MILLISECONDS);
    else fill(verdict);
  }

  function stopChecking() {
    checking.abort();
    clearTimeout(timer);
  }

  function reopen() {
    editor.open(draft.plant);
    fill(options, runOptions());
    checkSoon();
  }

  async function check() {
    const { signal } = (checking = new AbortController());
    try {
      /** @type {CaseCheck} */
      const checked = await json("check", post(draft.plant, signal));
      const { impossible, isFree, targets, utilities, timeAverage, heatPumps } = checked;
      editor.showFaults([]);
      const over = (draft.plant.periods?.length ?? 0) > 1 ? " on average" : "";
      const among = isFree ? "" : "among stage-wise networks ";
      const duties = Object.entries(utilities).map(([name, duty]) => `${amount(duty)} kW of ${name}`);
      const stored = over && timeAverage && amount(timeAverage.minHotUtility);
      const sizes = heatPumps.map(({ duty, cop }) => `${amount(duty)} kW at a COP of ${cop.toFixed(1)}`);
      fill(
        verdict,
        impossible.length > 0
          ? [h("p", { className: "fault" }, `No network ${among}can meet this case.`), list(impossible)]
          : note(
              "The case is valid. At the minimum approach, any network without heat pumps or storage needs at least ",
              `${amount(targets.minHotUtility)} kW of heating and ${amount(targets.minColdUtility)} kW of cooling`,
              `${over}.`,
              duties.length > 0 && ` At their least cost, the utilities come to ${duties.join(", ")}.`,
              stored && ` Ideal storage would bring the heating to ${stored} kW.`,
              heatPumps.length > 0 && ` A heat pump could ${over && "then "}deliver ${sizes.join(", or ")}.`,
            ),
      );
    } catch (error) {
      if (!signal.aborted) return showRefusal(error);
    }
    return [];
  }

  /** @param {unknown} error */
  function showRefusal(error) {
    const faults = editor.showFaults(error instanceof ApiError ? error.faults : []);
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
              : `${OPTIONS.get(fault.place) ?? fault.place}: ${fault.message}`,
          ),
      ),
    );
    return faults;
  }

  async function design() {
    stopChecking();
    try {
      const id = await submit({ case: draft.plant, options: draft.options });
      draft.keep(false);
      location.hash = `#/job/${id}`;
    } catch (error) {
      showRefusal(error);
    }
  }

  function saveCase() {
    saveJson(draft.plant, String(draft.plant.name ?? "case"));
    draft.keep(false);
  }

  fill(
    page,
    h("h1", {}, "New design"),
    await sources(left, reopen),
    editor.element,
    card(
      "Run",
      options,
      verdict,
      unkept,
      actions(button("Design the network", design, { className: "primary" }), button("Save the case file", saveCase)),
    ),
    h("div", { className: "card bar" }, editor.notice, actions(undo, redo)),
  );
  checkSoon();
  if (!isFromGrid) return;
  history.replaceState(null, "", "#/new");
  stopChecking();
  const [fault] = await check();
  if (!fault) return;
  fill(editor.notice, `The grid can be drawn once the case's faults are mended. The first: ${fault.message}`);
  editor.reveal(fault.place);
}

/** Controls that write into the draft's options. One that is left empty has the server's default. */
function runOptions() {
  /** @param {string} name @param {unknown} value */
  function set(name, value) {
    draft.options[name] = value;
    draft.keep();
  }

  /** @param {string} name @param {string} usual @param {number} scale What the reader's unit is of the option's. */
  function number(name, usual, scale = 1) {
    const given = draft.options[name] ?? "";
    const input = h("input", {
      id: `option:${name}`,
      value: String(typeof given === "number" ? Number((given * scale).toPrecision(12)) : given),
      placeholder: usual,
    });
    input.oninput = () => {
      const value = numberOf(input.value);
      set(name, value === null ? input.value.trim() || undefined : value / scale);
    };
    return field(OPTIONS.get(name) ?? name, input);
  }

  /** @param {string} name @param {[unknown, string][]} choices */
  function choice(name, ...choices) {
    const select = h("select", {}, ...choices.map(([, label]) => new Option(label)));
    select.selectedIndex = Math.max(0, choices.map(([value]) => value).indexOf(draft.options[name]));
    select.onchange = () => set(name, choices[select.selectedIndex][0]);
    return select;
  }

  return [
    h(
      "div",
      { className: "fields" },
      number("timeLimitSeconds", "60"),
      number("gap", "1", 100),
      number("workLimit", "none"),
    ),
    note("With a work limit a run can be repeated exactly, and has no time limit unless you give one."),
    folded(
      "More options",
      false,
      h(
        "div",
        { className: "fields" },
        field(
          "Flexibility counts",
          choice("areas", ["installed", "the installed areas"], ["unlimited", "the structure alone"]),
        ),
        field(
          "With ranges, utilities cost",
          choice("operatingCost", ["expected", "their expectation"], ["nominal", "what they do in the periods"]),
        ),
        field(
          "Critical points",
          choice("averageCriticalPoints", [false, "must only run"], [true, "count in the cost"]),
        ),
        field("Multipliers by", choice("dual", ["bundle", "a bundle method"], ["subgradient", "subgradients"])),
        number("seed", "1"),
      ),
    ),
  ];
}
