import { h } from "./dom.js";

const ABSENT = "–";

/** Four significant digits or the whole number, as in the result's views. @param {number | null} value */
export function amount(value) {
  if (value === null) return ABSENT;
  return value.toLocaleString(
    "en-US",
    Math.abs(value) < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 },
  );
}

/** Rounded up, so that it never claims more than was proven. @param {number | null} fraction */
export const gap = (fraction) =>
  fraction === null ? ABSENT : `${(Math.max(0, Math.ceil(fraction * 1e4 - 1e-6)) / 100).toFixed(2)} %`;

/**
 * Credits let an early bound fall far below zero, which is true and says nothing.
 * @param {{lowerBound: number | null, gap: number | null}} bounds
 */
export const isUseless = ({ lowerBound, gap }) => lowerBound !== null && lowerBound < 0 && (gap ?? 1) > 0.5;

/** @param {Job} job */
export const boundOf = (job) => (isUseless(job) ? "no useful one yet" : amount(job.lowerBound));

/** @param {Job} job */
export const gapOf = (job) => gap(isUseless(job) ? null : job.gap);

/** For which networks a job's bound, gap and status hold, unless that is all. @param {Job} job */
const among = (job) => job.kind === "design" && job.structure === "stagewise" && "among stage-wise networks";

/** @param {number} number @param {string} noun */
export const count = (number, noun) => `${number.toLocaleString("en-US")} ${noun}${number === 1 ? "" : "s"}`;

/** @param {string | number} time */
export const moment = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {Job} job */
export const nameOf = (job) => job.name || job.id;

/** @param {Job} job */
export function stateBadge(job) {
  const outcome = job.state === "completed" ? job.status : null;
  const failed = job.state === "failed" || outcome === "infeasible" || outcome === "unknown";
  const tone = failed ? "bad" : job.state === "completed" ? "good" : job.isFinished ? "" : "busy";
  const words = outcome === "unknown" ? "unsettled" : (outcome ?? job.state);
  const scope = among(job) && h("span", { className: "note" }, ` ${among(job)}`);
  return h("span", {}, h("span", { className: `badge ${tone}` }, words), scope);
}

/** @param {number} value @param {Case} plant */
export const money = (value, plant) => `${amount(value)} ${plant.economics?.currency ?? ""}`.trim();

/** Its flexibility index, which says so where it is of the structure alone. @param {Job} job */
export const indexOf = ({ flexibilityIndex, areasIgnored }) =>
  flexibilityIndex === null ? "–" : `${flexibilityIndex.toFixed(3)}${areasIgnored ? " (areas ignored)" : ""}`;
