import { request } from "./api.js";
import { bindPeriods } from "./periods.js";
import { makeZoomable } from "./zoom.js";

export const EXPORTS = [
  ["Report", "report.html"],
  ["Diagram (SVG)", "diagram.svg"],
  ["Workbook", "tables.xlsx"],
  ["Exchangers (CSV)", "exchangers.csv"],
  ["Periods (CSV)", "periods.csv"],
];

/**
 * Puts views that the server has drawn into the page. It has escaped all text in them, and the page's policy would run
 * no script in them.
 * @param {HTMLElement} container @param {string} views
 */
export function showViews(container, views) {
  const before = container.querySelector("select");
  container.innerHTML = views;
  const selector = container.querySelector("select");

  // A network that fails in some periods shows only the others.
  const kept = [...(selector?.options ?? [])].find((option) => option.text === before?.selectedOptions[0]?.text);
  if (kept) kept.selected = true;
  bindPeriods(container);
  makeZoomable(container);
}

/** @param {HTMLElement} container @param {string} path @param {AbortSignal} left */
export const fetchViews = async (container, path, left) =>
  showViews(container, await (await request(path, { signal: left })).text());

/** @param {HTMLElement} container */
export const periodOf = (container) =>
  /** @type {HTMLSelectElement | null} */ (container.querySelector(".selector select"))?.selectedIndex ?? 0;
