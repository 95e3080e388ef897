import { ApiError, download, json, repeat, request, submit } from "./api.js";
import { actions, button, card, field, fill, h, messageOf, note, table } from "./dom.js";
import { amount, count, gapOf, nameOf, stateBadge } from "./format.js";
import { numberOf, numbersOf } from "./numbers.js";
import { fetchViews } from "./views.js";

const REFRESH_MILLISECONDS = 1500;

/** Asks what to vary in a job's case, and submits a job for each value. @param {Job} job */
export async function sweepForm(job) {
  const path = `jobs/${job.id}`;

  /** @type {[Case, Fields]} */
  const [plant, options] = await Promise.all([json(`${path}/case`), json(`${path}/options`)]);
  const bought = plant.utilities.concat(plant.heatPumps?.length ? { ...plant.electricity, name: "electricity" } : []);
  const countsCo2 = Boolean(plant.economics?.hoursPerYear) && bought.some(({ co2 }) => co2 !== undefined);
  const what = h(
    "select",
    {},
    new Option(`Minimum approach, now ${plant.minApproach} K`, "min-approach"),
    Boolean(plant.economics?.years) && new Option(`Budget, now ${plant.limits?.investment ?? "none"}`, "investment"),
    plant.uncertainty && new Option("Multiple of the ranges, now 1", "flexibility"),
    countsCo2 && new Option(`Cap on CO₂ in t a year, now ${plant.limits?.co2 ?? "none"}`, "co2"),
    countsCo2 && new Option(`Price of CO₂ per tonne, now ${plant.economics?.co2Price ?? 0}`, "co2-price"),
    bought.map(({ name, price, pricePerMWh }) => {
      const now = pricePerMWh === undefined ? `${price} per kW and year` : `${pricePerMWh} per MWh`;
      return new Option(`Price of ${name}, now ${now}`, `price:${name}`);
    }),
  );
  const values = h("input", { placeholder: "5 10 20" });
  const reading = note();
  values.oninput = () => {
    try {
      const numbers = numbersOf(values.value);
      fill(reading, `${count(numbers.length, "job")}, at ${numbers.join(" · ")}`);
    } catch (error) {
      fill(reading, messageOf(error));
    }
  };
  const [limit, unit] = options.workLimit ? ["workLimit", "Work"] : ["timeLimitSeconds", "Seconds"];
  const each = h("input", { value: String(options[limit]) });

  async function run() {
    const numbers = numbersOf(values.value);
    const vary = encodeURIComponent(`${what.value}=${numbers.join(",")}`);

    /** @type {Result} */
    const { network, economics, alternatives = [] } = await json(`${path}/result`);
    const known = network ? [...alternatives, { network, investment: economics?.investment }] : [];
    const ids = [];
    for (const [point, value] of numbers.entries()) {
      const budget = what.value === "investment" ? Number(value) : Infinity;
      const start = known.findLast(({ investment }) => (investment ?? 0) <= budget);
      ids.push(
        await submit({
          case: await json(`${path}/sweep/case?vary=${vary}&point=${point}`),
          options: { ...options, [limit]: numberOf(each.value) ?? each.value },
          startFrom: start ? [start.network] : [],
        }),
      );
    }
    location.hash = `#/sweep/${job.id}/${vary}/${ids.join("/")}`;
  }

  return [
    h("div", { className: "fields" }, field("Vary", what), field("Values", values), field(`${unit} for each`, each)),
    actions(button("Run the sweep", run, { className: "primary" }), reading),
  ];
}

/** The address holds the whole sweep, so it can be bookmarked. @type {View} */
export async function sweepView(page, left, id, vary, ...ids) {
  const [views, standing, query] = [h("div"), h("div"), `?vary=${vary}&jobs=${ids.join(",")}`];

  /** @type {(Job | null)[]} Null for one that has been deleted. */
  const jobs = [];
  const cancel = button("Cancel the rest", () =>
    Promise.all(jobs.map((job) => job?.isFinished === false && request(`jobs/${job.id}/cancel`, { method: "POST" }))),
  );
  const report = button("Report", () => download(`jobs/${id}/sweep/report.html${query}`, `${id}-sweep.html`));
  fill(
    page,
    h("div", { className: "title" }, h("h1", {}, `Sweep of ${decodeURIComponent(vary)}`), actions(cancel, report)),
    note("From ", h("a", { href: `#/job/${id}` }, `job ${id}`), ". Bookmark this page to come back to the sweep."),
    views,
    card("Its jobs", standing),
  );

  let drawn = 0;
  await repeat(left, REFRESH_MILLISECONDS, async () => {
    for (const [index, each] of ids.entries()) {
      if (jobs[index] === null || jobs[index]?.isFinished) continue;
      jobs[index] = await json(`jobs/${each}`, { signal: left }).catch((error) =>
        error instanceof ApiError && error.status === 404 ? null : Promise.reject(error),
      );
    }
    const rows = jobs.map((job, index) =>
      job
        ? [
            h("a", { id: `job-${job.id}`, href: `#/job/${job.id}` }, nameOf(job)),
            stateBadge(job),
            amount(job.upperBound),
            gapOf(job),
          ]
        : [`Job ${ids[index]}`, "deleted", "", ""],
    );
    fill(standing, table(2, ["Case", "State", "Cost per year", "Gap"], rows));
    const done = jobs.filter((job) => job?.hasResult).length;
    if (done > drawn) await fetchViews(views, `jobs/${id}/sweep/views${query}`, left);
    drawn = done;
    cancel.hidden = jobs.every((job) => job?.isFinished ?? true);
    return cancel.hidden;
  });
}
