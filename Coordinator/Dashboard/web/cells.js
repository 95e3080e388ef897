import { placeOf, setValue, valueOf } from "./case-edits.js";
import { button, h } from "./dom.js";
import { ambiguity, numberOf } from "./numbers.js";

/**
 * @typedef {object} Column
 * @property {string} field
 * @property {string} label
 * @property {"text" | "number" | "flag" | [value: string, label: string][]} [type] A number unless it says otherwise.
 */

/**
 * @typedef {object} Row
 * @property {string} place Where the case file has it, as faults name it: "streams[2]".
 * @property {string} label
 * @property {string} [heading] What stands before its cells, if not its label.
 * @property {string} [name] What a paste calls it, if not by that.
 * @property {Fields} values
 * @property {Fields} [hints] Shown in its empty cells.
 * @property {(field: string, last?: unknown, first?: unknown) => void} [changed] Told what a cell held before the last
 *   key, and before the first.
 * @property {() => void} [remove]
 */

/** @param {string} place */
export const idOf = (place) => `cell:${encodeURIComponent(place)}`;

/**
 * A control that writes straight into the case, and the place for its fault. Text that is no number goes to the server
 * as it is, to be faulted.
 * @param {Row} row @param {Column} column
 */
export function cell({ place, label: owner, values, hints, changed }, { field, label, type = "number" }) {
  const id = idOf(place ? `${place}.${placeOf(field)}` : field);
  const control = Array.isArray(type)
    ? h("select", {}, ...type.map(([value, text]) => new Option(text, value)))
    : h("input", {
        type: type === "flag" ? "checkbox" : "text",
        placeholder: String(hints?.[field] ?? ""),
        autocomplete: "off",
      });
  const shown = valueOf(values, field) ?? (Array.isArray(type) ? hints?.[field] : "") ?? "";
  Object.assign(control, { id, ariaLabel: `${label} of ${owner}` });
  Object.assign(control, type === "flag" ? { checked: shown === true } : { value: shown });
  control.setAttribute("aria-describedby", `${id}:fault`);

  let first = values[field];
  control.onfocus = () => (first = values[field]);
  control.oninput = () => {
    const [last, text] = [values[field], control.value.trim()];
    const value = type === "flag" ? control.matches(":checked") : ((type === "number" ? numberOf(text) : null) ?? text);
    setValue(values, field, value === "" || value === false ? undefined : value);
    changed?.(field, last, first);
  };

  // A name that could not be taken gives way to the one that holds.
  if (field === "name") control.onblur = () => (control.value = String(values.name ?? ""));
  return [control, h("p", { id: `${id}:fault`, className: "fault" })];
}

/**
 * @param {Column[]} columns @param {Row[]} rows
 * @param {string | undefined} heading Heads a first column of the rows' names, where those cannot be edited.
 * @param {(text: string, top: number, left: number) => void} paste Takes cells from a spreadsheet.
 */
export function editableTable(columns, rows, heading, paste) {
  /** @param {ClipboardEvent} event @param {number} top @param {number} left */
  function pasted(event, top, left) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    paste(text, top, left);
  }

  /** The second click of a double click would fall on the row that has moved up. @param {Row} row */
  const remover = ({ place, label, remove }) =>
    button("Remove", ({ detail }) => detail < 2 && remove?.(), { id: `remove:${place}`, ariaLabel: `Remove ${label}` });

  /** @param {Row} row @param {number} top */
  const line = (row, top) =>
    h(
      "tr",
      {},
      heading && h("th", { scope: "row" }, row.heading ?? row.label),
      columns.map((column, left) => h("td", { onpaste: (event) => pasted(event, top, left) }, cell(row, column))),
      row.remove && h("td", { className: "remove" }, remover(row)),
    );
  const headings = [heading, ...columns.map(({ label }) => label)].map(
    (text) => text && h("th", { scope: "col" }, text),
  );
  return (
    rows.length > 0 &&
    h(
      "div",
      { className: "wide" },
      h("table", { className: "editable" }, h("thead", {}, h("tr", {}, headings)), h("tbody", {}, rows.map(line))),
    )
  );
}

/**
 * Marks the cells that have faults, and clears the others.
 * @param {Element} root @param {Fault[]} faults
 */
export function markFaults(root, faults) {
  const messages = new Map(faults.map((fault) => [idOf(fault.place), fault.message]));
  for (const control of root.querySelectorAll("[aria-describedby]")) {
    const message = messages.get(control.id);
    control.ariaInvalid = String(message !== undefined);
    if (control.nextElementSibling)
      control.nextElementSibling.textContent = message
        ? (ambiguity(/** @type {HTMLInputElement} */ (control).value) ?? message)
        : "";
  }
}
