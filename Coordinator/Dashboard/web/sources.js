import { ApiError, download, json } from "./api.js";
import { revised } from "./assumptions.js";
import { editableCase, merged } from "./case-edits.js";
import { actions, button, card, field, fill, folded, h, list, messageOf, note } from "./dom.js";
import { draft } from "./draft.js";
import { count, moment } from "./format.js";
import { inPlainWords, Questions } from "./questions.js";

/**
 * The ways to begin a case: an example, an upload, a draft of another tab, or nothing.
 * @param {AbortSignal} left @param {() => void} opened Called when the draft has been replaced.
 */
export async function sources(left, opened) {
  /** @type {[string[], TableFlag[]]} */
  const [examples, flags] = await Promise.all([
    json("examples", { signal: left }),
    json("import/flags", { signal: left }),
  ]);
  const [outcome, unsaved] = [h("div", { role: "status" }), h("div")];
  const example = h("select", {}, new Option("Choose…", ""), ...examples.map((name) => new Option(name)));
  const files = h("input", { type: "file", multiple: true, accept: ".csv,.tsv,.txt,.xlsx,.xlsm,.xlsb,.xls,.json" });
  let questions = new Questions(flags, upload);
  let latest = 0;

  /** @type {File[]} Kept here, since the input forgets them when its dialogue is opened and then cancelled. */
  let chosen = [];

  /** @type {{plant: Case, serial: number} | undefined} The last reading of them, and the draft that it became. */
  let reading;

  /** What was entered since the last reading of the same tables stays. @param {Case} plant */
  function open(plant) {
    if (reading?.serial === draft.serial) {
      const both = merged(reading.plant, draft.plant, structuredClone(plant));
      draft.reread({ ...both, assumptions: revised(plant, both) });
    } else if (draft.mayDiscard()) draft.replace(structuredClone(plant));
    else return;
    reading = { plant, serial: draft.serial };
    opened();
    listDrafts();
  }

  /** Only the last of several attempts may open its case. @param {() => Promise<Upload>} fetchCase */
  async function load(fetchCase) {
    const attempt = ++latest;
    outcome.ariaBusy = "true";
    if (!outcome.hasChildNodes()) fill(outcome, note("Reading…"));
    try {
      const { case: plant, readings = [], gaps = [], advice = {} } = await fetchCase();
      if (attempt !== latest) return;
      const hints = Object.entries(advice).map(([assumed, remedy]) => `${assumed} ${inPlainWords(remedy)}`);
      const isTable = readings.length > 0;
      fill(
        outcome,
        gaps.length > 0 && h("p", { className: "fault" }, "A design needs a little more. Give it here, or below."),
        isTable && questions.draw(gaps),
        hints.length > 0 && folded("If an assumption is wrong", false, list(hints)),
        isTable && folded("How each column was read", true, h("pre", {}, readings.join("\n"))),
      );
      open(plant);
    } catch (error) {
      if (attempt !== latest) return;
      const faults = error instanceof ApiError ? error.faults : [];
      const advice = faults.some(({ flag }) => flag) ? "Answer here, or mend" : "Mend";
      fill(
        outcome,
        h(
          "p",
          { className: "fault" },
          faults.length > 0 ? `This cannot be read yet. ${advice} the file and choose it again.` : messageOf(error),
        ),
        chosen.length > 0 && questions.draw(faults),
      );
    } finally {
      if (attempt === latest) outcome.ariaBusy = null;
    }
  }

  function upload() {
    const [form, [file, other]] = [new FormData(), chosen];
    for (const each of chosen) form.append("file", each);
    questions.addTo(form);
    load(async () => {
      try {
        return await json("import", { method: "POST", body: form });
      } catch (error) {
        // A case that was saved unfinished opens, and the editor marks its faults.
        const plant = error instanceof ApiError && error.status === 400 && !other && editableCase(await file.text());
        if (!plant) throw error;
        return { case: plant };
      }
    });
  }

  /** What was said of one file, such as its units, is never taken for another. @param {File[]} next */
  function choose(next = []) {
    [chosen, reading, questions, outcome.ariaBusy] = [next, undefined, new Questions(flags, upload), null];
    latest++;
    fill(outcome);
    if (next.length > 0) upload();
  }

  /** @param {() => void} begin */
  function beginAnew(begin) {
    if (!draft.mayDiscard()) return;
    [example.value, files.value] = ["", ""];
    choose();
    begin();
    opened();
    listDrafts();
  }

  function listDrafts() {
    const items = draft.others().map((other) => {
      const { plant, time, key } = other;
      const name = `${plant.name ?? "A case"} with ${count(plant.streams.length, "stream")}`;
      const discard = () => confirm(`Discard ${name}?`) && (localStorage.removeItem(key), listDrafts());
      return actions(
        button(name, () => beginAnew(() => draft.adopt(other)), { className: "link" }),
        time !== undefined && note(moment(time)),
        button("Discard", discard, { className: "link" }),
      );
    });
    fill(unsaved, items.length > 0 && [h("h3", {}, "Unsaved drafts of other tabs"), list(items)]);
  }

  // Emptied first, so that choosing the same file again after mending it counts as a change.
  files.onclick = () => (files.value = "");
  files.onchange = () => {
    example.value = "";
    if (files.files?.length) choose([...files.files]);
  };
  example.onchange = () => {
    files.value = "";
    choose();
    if (example.value) load(async () => ({ case: await json(`examples/${example.value}`) }));
  };
  const uploadPasted = (/** @type {Event} */ event) => {
    choose([/** @type {CustomEvent<File>} */ (event).detail]);
    scrollTo(0, 0);
  };
  addEventListener("upload", uploadPasted, { signal: left });
  listDrafts();
  return card(
    "Start from",
    h("div", { className: "fields" }, field("An example", example), field("Tables (CSV, xlsx) or a case file", files)),
    outcome,
    unsaved,
    actions(
      button("Download a template workbook", () => download("import/template", "streams.xlsx")),
      button("Clear the case", () => beginAnew(() => draft.replace())),
    ),
  );
}
