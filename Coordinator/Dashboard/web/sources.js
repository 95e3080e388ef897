import { ApiError, download, json } from "./api.js";
import { actions, button, card, field, fill, h, list, messageOf, note } from "./dom.js";

/** Most tables need these two, so they are not folded away with the rest. */
const USUAL_FLAGS = ["--min-approach", "--temperature-unit"];

/**
 * The ways to begin a case: an example, an upload, or nothing.
 * @param {AbortSignal} left @param {(plant: Case) => void} open @param {() => void} clear
 */
export async function sources(left, open, clear) {
  /** @type {[string[], TableFlag[]]} */
  const [examples, flags] = await Promise.all([
    json("examples", { signal: left }),
    json("import/flags", { signal: left }),
  ]);
  const outcome = h("div", { role: "status" });
  const example = h(
    "select",
    {},
    new Option("Choose…", ""),
    examples.map((name) => new Option(name)),
  );
  const files = h("input", { type: "file", multiple: true, accept: ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.json" });
  const inputs = flags.map((flag) => ({ flag, input: flagInput(flag) }));
  /** @param {boolean} usual */
  const flagFields = (usual) =>
    h(
      "div",
      { className: "fields" },
      inputs
        .filter(({ flag }) => USUAL_FLAGS.includes(flag.name) === usual)
        .map(({ flag, input }) => field(flag.name, input, h("span", {}, flag.description))),
    );
  const more = h("details", {}, h("summary", {}, "More that a table may lack"), flagFields(false));
  const settings = h("div", { hidden: true }, flagFields(true), more);
  let latest = 0;

  /** @type {File[]} Kept here, since the input forgets them when its dialogue is opened and then cancelled. */
  let chosen = [];

  /** Only the last of several attempts may open its case. @param {() => Promise<Upload>} fetchCase */
  async function load(fetchCase) {
    const attempt = ++latest;
    fill(outcome, note("Reading…"));
    try {
      const upload = await fetchCase();
      if (attempt !== latest) return;
      fill(outcome, describe(upload));
      open(upload.case);
    } catch (error) {
      if (attempt !== latest) return;
      const message = messageOf(error);
      more.open ||= flags.some((flag) => !USUAL_FLAGS.includes(flag.name) && message.includes(flag.name));
      fill(
        outcome,
        h(
          "p",
          { className: "fault" },
          "This cannot be read yet. Mend the file and choose it again, or fill in the flags above.",
        ),
        list(error instanceof ApiError && error.faults.length > 0 ? message.split("\n") : [message]),
      );
    }
  }

  function upload() {
    const form = new FormData();
    if (files.files?.length) chosen = [...files.files];
    for (const file of chosen) form.append("file", file);
    if (!form.has("file")) return;
    for (const { flag, input } of inputs) {
      for (const value of input.value.split("\n").filter((line) => line.trim())) form.append(flag.name, value);
    }
    example.value = "";
    settings.hidden = false;
    load(() => json("import", { method: "POST", body: form }));
  }

  function forgetUpload() {
    [files.value, chosen, settings.hidden] = ["", [], true];
    latest++;
    fill(outcome);
  }

  // Emptied first, so that choosing the same file again after mending it counts as a change.
  files.onclick = () => (files.value = "");
  files.onchange = upload;
  settings.onchange = upload;
  example.onchange = () => {
    forgetUpload();
    if (example.value)
      load(async () => ({ case: await json(`examples/${example.value}`), readings: [], assumptions: [] }));
  };
  return card(
    "Start from",
    h("div", { className: "fields" }, field("An example", example), field("Tables (CSV, xlsx) or a case file", files)),
    settings,
    outcome,
    actions(
      button("Download a template workbook", () => download("import/template", "streams.xlsx")),
      button("Clear the case", () => {
        example.value = "";
        forgetUpload();
        clear();
      }),
    ),
  );
}

/** @param {TableFlag} flag */
function flagInput(flag) {
  if (flag.value.includes("|")) {
    return h(
      "select",
      { name: flag.name },
      new Option("as the table says", ""),
      flag.value.split("|").map((word) => new Option(word)),
    );
  }
  return flag.repeats
    ? h("textarea", { name: flag.name, rows: 2, placeholder: `${flag.value}, one a line` })
    : h("input", { name: flag.name, placeholder: flag.value });
}

/** @param {Upload} upload */
const describe = ({ readings, assumptions }) => [
  assumptions.length > 0 && h("h3", {}, "Check what was assumed"),
  list(assumptions),
  readings.length > 0 &&
    h("details", { open: true }, h("summary", {}, "How each column was read"), h("pre", {}, readings.join("\n"))),
];
