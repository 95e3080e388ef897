import { button, h } from "./dom.js";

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
 * @property {Fields} values
 * @property {Fields} [hints] Shown in its empty cells.
 * @property {(field: string) => void} changed
 * @property {() => void} [remove]
 */

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** @param {string} place */
export const idOf = (place) => `cell:${encodeURIComponent(place)}`;

/**
 * A control that writes straight into the case, and the place for its fault.
 * @param {Row} row @param {Column} column
 */
export function cell(row, { field, label, type = "number" }) {
  const id = idOf(row.place ? `${row.place}.${field}` : field);
  const control = Array.isArray(type)
    ? h(
        "select",
        {},
        type.map(([value, text]) => new Option(text, value)),
      )
    : h("input", {
        type: type === "flag" ? "checkbox" : "text",
        placeholder: String(row.hints?.[field] ?? ""),
        autocomplete: "off",
      });
  Object.assign(control, { id, ariaLabel: `${label} of ${row.label}` });
  Object.assign(
    control,
    type === "flag" ? { checked: row.values[field] === true } : { value: row.values[field] ?? "" },
  );
  control.setAttribute("aria-describedby", `${id}:fault`);

  // A name is taken when it is complete, since other fields follow it.
  // Text that is no number goes to the server as it is.
  control.addEventListener(field === "name" ? "change" : "input", () => {
    const text = control.value.trim();
    const isNumber = type === "number" && NUMBER.test(text) && Number.isFinite(Number(text));
    const value = type === "flag" ? control.matches(":checked") : isNumber ? Number(text) : text;
    if (value === "" || value === false) delete row.values[field];
    else row.values[field] = value;
    row.changed(field);
  });
  return [control, h("p", { id: `${id}:fault`, className: "fault" })];
}

/**
 * @param {Column[]} columns @param {Row[]} rows
 * @param {string} [heading] Heads a first column of the rows' labels, for rows with no name to edit.
 */
export function editableTable(columns, rows, heading) {
  return (
    rows.length > 0 &&
    h(
      "div",
      { className: "wide" },
      h(
        "table",
        { className: "editable" },
        h(
          "thead",
          {},
          h(
            "tr",
            {},
            heading && h("th", { scope: "col" }, heading),
            columns.map((column) => h("th", { scope: "col" }, column.label)),
          ),
        ),
        h(
          "tbody",
          {},
          rows.map((row) =>
            h(
              "tr",
              {},
              heading && h("th", { scope: "row" }, row.label),
              columns.map((column) => h("td", {}, cell(row, column))),
              row.remove &&
                h(
                  "td",
                  { className: "remove" },
                  button("Remove", row.remove, { id: `remove:${row.place}`, ariaLabel: `Remove ${row.label}` }),
                ),
            ),
          ),
        ),
      ),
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
    control.ariaInvalid = String(messages.has(control.id));
    if (control.nextElementSibling) control.nextElementSibling.textContent = messages.get(control.id) ?? "";
  }
}
