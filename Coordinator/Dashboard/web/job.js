import { download, follow, json, repeat, request } from "./api.js";
import { BoundsChart } from "./bounds-chart.js";
import { actions, button, card, figures, fill, h, note } from "./dom.js";
import { draft } from "./draft.js";
import { amount, boundOf, count, gapOf, indexOf, moment, nameOf, stateBadge } from "./format.js";
import { bindRegionPicker } from "./region-picker.js";
import { sweepForm } from "./sweep.js";
import { EXPORTS, fetchViews, periodOf } from "./views.js";

const RETRY_MILLISECONDS = 1000;

/** @type {View} */
export async function jobView(page, left, id) {
  /** @type {Job} */
  let job = await json(`jobs/${id}`, { signal: left });
  const isDesign = job.kind === "design";
  const [title, standing, result] = [h("div", { className: "title" }), h("div"), h("div")];
  const chart = new BoundsChart(left);
  const progress = card(isDesign ? "Bounds over time" : "Progress", standing, isDesign && chart.element);
  document.title = `${nameOf(job)} · HenCluster`;
  fill(
    page,
    title,
    note(
      `Job ${job.id}, submitted ${moment(job.submittedAt)}: ` +
        `${count(job.streams, "stream")}, ${count(job.periods, "period")}.`,
    ),
    progress,
    result,
  );
  fill(title, heading(job));

  /** @returns {Promise<Bounds[]>} */
  const history = () => json(`jobs/${id}/history`, { signal: left });
  if (!job.isFinished) {
    fill(standing, standingOf(job));
    chart.reset(await history());
    const running = new AbortController();
    repeat(AbortSignal.any([left, running.signal]), RETRY_MILLISECONDS, async () => {
      chart.showThreads(/** @type {Cluster} */ (await json("cluster", { signal: left })).threads);
    }).catch(() => {});
    await follow(id, left, (now) => {
      // The buttons stay as they are between changes of state, so that none is replaced under a click.
      if (now.state !== job.state) fill(title, heading(now));
      fill(standing, standingOf(now));
      chart.add(now, now.flexibilityRound > job.flexibilityRound);
      job = now;
    }).finally(() => running.abort());
  }

  fill(standing, job.hasResult ? null : standingOf(job));
  progress.hidden = job.hasResult;
  fill(result, job.hasResult && note("Drawing the result…"));
  await repeat(left, RETRY_MILLISECONDS, async () => {
    const bounds = job.hasResult ? [] : await history();
    if (job.hasResult) await showResult(result, job, left);
    chart.reset(bounds);
    chart.element.hidden = bounds.length === 0;
    return true;
  });
}

/** @param {Job} job */
function heading(job) {
  const path = `jobs/${job.id}`;
  const edit = button(
    "Edit a copy",
    async () => draft.edit(await json(`${path}/case`), job.kind === "design" ? await json(`${path}/options`) : {}),
    { id: "edit" },
  );
  const end = job.isFinished
    ? button(
        "Delete",
        async () => {
          if (!confirm(`Delete ${nameOf(job)} with its case and result?`)) return;
          await request(path, { method: "DELETE" });
          location.hash = "#/jobs";
        },
        { id: "delete" },
      )
    : button("Cancel", () => request(`${path}/cancel`, { method: "POST" }), {
        id: "cancel",
        disabled: job.state === "cancelling",
        title: "Stop now, and keep the best network so far",
      });
  return [h("h1", {}, nameOf(job)), h("span", { role: "status" }, stateBadge(job)), actions(edit, end)];
}

/** @param {Job} job */
function standingOf(job) {
  const isDesign = job.kind === "design";
  const message = job.message ?? (job.isFinished && "The job ended before it had a result.");
  return [
    message && h("p", { className: job.state === "failed" ? "fault" : "" }, message),
    figures([
      isDesign && ["Best network", amount(job.upperBound)],
      isDesign && ["Proven lower bound", boundOf(job)],
      isDesign && ["Gap", gapOf(job)],
      job.flexibilityIndex !== null && [`Flexibility index, round ${job.flexibilityRound}`, indexOf(job)],
      ["Time", `${job.seconds.toFixed(0)}${job.timeLimitSeconds ? ` of ${amount(job.timeLimitSeconds)}` : ""} s`],
      job.workLimit !== undefined && ["Work limit", amount(job.workLimit)],
    ]),
  ];
}

/** @param {HTMLElement} container @param {Job} job @param {AbortSignal} left */
async function showResult(container, job, left) {
  const path = `jobs/${job.id}`;
  await fetchViews(container, `${path}/views`, left);
  bindRegionPicker(container, path, left);
  const isDesign = job.kind === "design";

  /** @param {string} label @param {string} address */
  const link = (label, address) => h("a", { className: "button", href: address }, label);
  const sweep = h("div");
  container.querySelector(".card")?.append(
    actions(
      container.querySelector("svg.grid") &&
        link(isDesign ? "Edit the network" : "Edit the network and its ranges", `#/edit/${job.id}`),
      isDesign && button("Sweep…", async () => fill(sweep, await sweepForm(job))),
      h("span", { className: "apart" }, "Download"),
      EXPORTS.filter(([, file]) => isDesign || file === "report.html").map(([label, file]) =>
        button(label, () => download(`${path}/exports/${file}?period=${periodOf(container)}`, `${job.id}-${file}`)),
      ),
      button("Result (JSON)", () => download(`${path}/result`, `${job.id}-result.json`)),
    ),
    sweep,
  );

  // The last row is the design itself.
  const rows = [...container.querySelectorAll(".alternatives tbody tr")].slice(0, -1);
  rows.forEach((row, index) => row.append(h("td", {}, h("a", { href: `#/edit/${job.id}/${index}` }, "Pick"))));
}
