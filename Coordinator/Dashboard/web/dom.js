/** @typedef {Node | string | number | null | undefined | false} Child */

/**
 * Makes an element. Text is always added as text, never as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {(Child | Child[])[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's content. A control that had the keyboard's focus passes it to its successor of the same id.
 * @param {Element} element
 * @param {(Child | Child[])[]} children
 */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) ? document.activeElement?.id : undefined;
  element.replaceChildren(
    ...children
      .flat()
      .flatMap((child) =>
        child === null || child === undefined || child === false ? [] : [child instanceof Node ? child : String(child)],
      ),
  );
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/**
 * A button whose failure is shown beside it, and which cannot be pressed again while it works.
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} action
 * @param {Partial<HTMLButtonElement>} properties
 */
export function button(label, action, properties = {}) {
  const fault = h("span", { className: "fault", role: "alert" });
  const element = h("button", { type: "button", ...properties }, label);
  element.onclick = async (event) => {
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    fault.remove();
    try {
      await action(event);
    } catch (error) {
      fault.textContent = messageOf(error);
      element.after(fault);
    } finally {
      element.ariaBusy = null;
    }
  };
  return element;
}

/**
 * Buttons for undo and redo, which also answer to their keys, except in a control for text that is no cell of a case.
 * @param {AbortSignal} left @param {(steps: number) => unknown} travel
 */
export function undoButtons(left, travel) {
  const [undo, redo] = [button("Undo", () => travel(-1)), button("Redo", () => travel(1))];

  /** @param {KeyboardEvent} event */
  function pressed(event) {
    const isTyping = event.target instanceof Element && event.target.matches(":read-write:not([id^=cell])");
    const key = (event.ctrlKey || event.metaKey) && !isTyping ? event.key.toLowerCase() : "";
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo).click();
  }
  addEventListener("keydown", pressed, { signal: left });
  return [undo, redo];
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {string} title @param {(Child | Child[])[]} children */
export const card = (title, ...children) => h("section", { className: "card" }, h("h2", {}, title), ...children);

/** @param {string} title @param {boolean} open @param {(Child | Child[])[]} children */
export const folded = (title, open, ...children) => h("details", { open }, h("summary", {}, title), ...children);

/** @param {Child[]} children */
export const note = (...children) => h("p", { className: "note" }, children);

/** @param {(Child | Child[])[]} children */
export const actions = (...children) => h("div", { className: "actions" }, ...children);

/** @param {string} label @param {(Child | Child[])[]} controls */
export const field = (label, ...controls) => h("label", {}, h("span", {}, label), ...controls);

/** @param {Child[]} items */
export const list = (items) => items.length > 0 && h("ul", {}, ...items.map((item) => h("li", {}, item)));

/** @param {([label: string, value: Child] | false)[]} entries */
export const figures = (entries) =>
  h(
    "dl",
    { className: "figures" },
    entries.map((entry) => entry && h("div", {}, h("dt", {}, entry[0]), h("dd", {}, entry[1]))),
  );

/**
 * @param {number} textColumns How many columns, from the left, hold text. The others hold numbers.
 * @param {string[]} headings
 * @param {Child[][]} rows
 */
export function table(textColumns, headings, rows) {
  /** @param {"th" | "td"} tag @param {Child[]} cells */
  const line = (tag, cells) =>
    h("tr", {}, ...cells.map((cell, column) => h(tag, { className: column < textColumns ? "text" : "" }, cell)));
  const body = h("tbody", {}, ...rows.map((row) => line("td", row)));
  return h("div", { className: "wide" }, h("table", {}, h("thead", {}, line("th", headings)), body));
}

/** @param {unknown} value @param {string} name */
export const saveJson = (value, name) =>
  save(new Blob([JSON.stringify(value, null, 2)], { type: "application/json" }), `${name}.json`);

/** @param {Blob} content @param {string} name */
export function save(content, name) {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
