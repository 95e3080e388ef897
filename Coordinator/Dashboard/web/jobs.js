import { json, repeat } from "./api.js";
import { actions, button, fill, h, note, table } from "./dom.js";
import { amount, boundOf, count, gapOf, indexOf, moment, nameOf, stateBadge } from "./format.js";

const REFRESH_MILLISECONDS = 1500;
const NUMBERS = ["Streams", "Periods", "Time s", "Cost per year", "Lower bound", "Gap", "Flexibility"];

/** @type {Set<string>} The last two jobs that were ticked, on any page of the list. */
const picked = new Set();

/** @type {View} */
export async function jobsView(page, left, cursor = "") {
  let shown = "";
  await repeat(left, REFRESH_MILLISECONDS, async () => {
    /** @type {JobPage} */
    const jobs = await json(cursor ? `jobs?cursor=${cursor}` : "jobs", { signal: left });
    if (shown === (shown = JSON.stringify(jobs))) return;
    const start = h("a", { id: "start", className: "button primary", href: "#/new" }, "New design");
    fill(
      page,
      h("div", { className: "title" }, h("h1", {}, "Jobs"), jobs.total > 0 && actions(start)),
      jobs.total > 0
        ? jobTable(jobs, cursor !== "")
        : h(
            "section",
            { className: "card empty" },
            h("h2", {}, "No jobs yet"),
            h("p", {}, "Start from an example, upload a stream table, or type one in."),
            start,
          ),
    );
  });
}

/** @param {JobPage} page @param {boolean} isOlder */
function jobTable({ jobs, total, next }, isOlder) {
  const compare = () => {
    if (picked.size !== 2) throw new Error("Tick two finished designs first.");
    location.hash = `#/compare/${[...picked].join("/")}`;
    picked.clear();
  };

  /** @param {string} id */
  function toggle(id) {
    const [oldest] = picked;
    if (picked.delete(id) || picked.add(id).size <= 2) return;
    picked.delete(oldest);
    Object.assign(document.getElementById(`pick-${oldest}`) ?? {}, { checked: false });
  }

  /** @param {Job} job */
  const tick = (job) =>
    h("input", {
      id: `pick-${job.id}`,
      type: "checkbox",
      ariaLabel: `Compare ${nameOf(job)}`,
      checked: picked.has(job.id),
      onchange: () => toggle(job.id),
    });
  return h(
    "section",
    { className: "card" },
    table(
      4,
      ["", "Case", "State", "Submitted", ...NUMBERS],
      jobs.map((job) => [
        job.kind === "design" && job.hasResult && tick(job),
        h(
          "a",
          { id: `job-${job.id}`, href: `#/job/${job.id}` },
          nameOf(job),
          job.kind === "flexibility" && " (flexibility test)",
        ),
        stateBadge(job),
        moment(job.submittedAt),
        job.streams,
        amount(job.periods),
        job.seconds.toFixed(1),
        amount(job.upperBound),
        boundOf(job),
        gapOf(job),
        indexOf(job),
      ]),
    ),
    actions(
      total > 1 && button("Compare the two ticked", compare, { id: "compare" }),
      note(count(total, "job")),
      isOlder && h("a", { id: "newest", href: "#/jobs" }, "Newest"),
      next !== null && h("a", { id: "older", href: `#/jobs/${next}` }, "Older"),
    ),
  );
}
