import { h } from "./dom.js";
import { amount, count, gap, isUseless } from "./format.js";

const HEIGHT = 280;
const [HOT, COLD, INK, MUTED, RULE] = ["#c4500a", "#0072b2", "#1c2630", "#566370", "#dde2e7"];
const [LEAST_SECONDS, LEAST_GAP_PERCENT] = [0.01, 0.01];

/** Room for costs from cents to billions. @param {unknown} _plot @param {string[] | null} labels */
const widthOfLabels = (_plot, labels) => 20 + 7 * Math.max(4, ...(labels ?? []).map((label) => label?.length ?? 0));

/**
 * Away from the pointer, the legend shows the latest values.
 * @param {(value: number | null) => string} format
 * @returns {import("uplot").Series.Value}
 */
const latest = (format) => (plot, value, series, index) =>
  format((index === null ? plot.data[series].at(-1) : value) ?? null);

/**
 * The bounds of a running job. Most of their way is made in the first moments and the last per cent, so time and the
 * gap are logarithmic, and the costs are cut to where the bounds meet.
 */
export class BoundsChart {
  element = h("div", { className: "pair", role: "group", ariaLabel: "Lower and upper bound over time" });

  /** @type {Bounds[]} */
  #points = [];

  /** @type {[seconds: number, label: string][]} Flexibility rounds, and workers that came or went. */
  #events = [];

  /** @type {number | undefined} */
  #threads;

  #gaps = this.#plot("Gap (%)", { distr: 3 }, [
    { label: "Proven gap", stroke: INK, value: latest((value) => gap(value && value / 100)) },
  ]);

  #costs = this.#plot(
    "Cost per year",
    { range: ({ data }) => this.#whereBoundsMeet(/** @type {number[][]} */ (data)) },
    [
      { label: "Best network", stroke: HOT },
      { label: "Proven lower bound", stroke: COLD, dash: [7, 4] },
    ],
  );

  /** @param {AbortSignal} left */
  constructor(left) {
    for (const plot of [this.#gaps, this.#costs]) {
      const frame = /** @type {HTMLElement} */ (plot.root.parentElement);
      const observer = new ResizeObserver(() => plot.setSize({ width: frame.clientWidth, height: HEIGHT }));
      observer.observe(frame);
      left.addEventListener("abort", () => {
        observer.disconnect();
        plot.destroy();
      });
    }
  }

  /** @param {Bounds[]} history */
  reset(history) {
    this.#points = [...history];
    this.#draw();
  }

  /** @param {Job} job @param {boolean} isNewRound */
  add(job, isNewRound) {
    if (isNewRound) this.#events.push([job.seconds, `round ${job.flexibilityRound}`]);
    if (job.seconds > this.#now) this.#points.push(job);
    this.#draw();
  }

  /** @param {number} threads The cluster's, now. */
  showThreads(threads) {
    if ((this.#threads ?? threads) !== threads)
      this.#events.push([this.#now, `${this.#threads} → ${count(threads, "thread")}`]);
    this.#threads = threads;
    this.#draw();
  }

  get #now() {
    return this.#points.at(-1)?.seconds ?? 0;
  }

  /** @param {number[][]} series @returns {[number, number]} */
  #whereBoundsMeet([, ...series]) {
    const ends = series.map((bounds) => bounds.at(-1)).filter((bound) => typeof bound === "number");
    if (ends.length === 0) return [0, 1];
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const room = Math.max(high - low, 0.02 * Math.abs(high)) || 1;
    return [low >= 0 ? Math.max(0, low - room) : low - room, high + room];
  }

  #draw() {
    const points = this.#points;
    const seconds = points.map((point) => Math.max(LEAST_SECONDS, point.seconds));

    // With credits the gap is not relative to the cost. The latest status tells what it is relative to.
    const { gap: now, upperBound: upper, lowerBound: lower } = /** @type {Partial<Job>} */ (points.at(-1) ?? {});
    const credits = now && typeof upper === "number" && typeof lower === "number" ? (upper - lower) / now - upper : 0;
    const shown = points.map(({ upperBound, lowerBound }) => {
      const size = upperBound === null ? 0 : upperBound + credits;
      const bounds = { lowerBound, gap: lowerBound !== null && size > 0 ? (size - credits - lowerBound) / size : null };
      return isUseless(bounds) ? { lowerBound: null, gap: null } : bounds;
    });
    const gaps = shown.map((point) => (point.gap === null ? null : Math.max(LEAST_GAP_PERCENT, 100 * point.gap)));
    this.#gaps.setData([seconds, gaps]);
    this.#costs.setData([seconds, points.map((point) => point.upperBound), shown.map((point) => point.lowerBound)]);
  }

  /** @param {string} title @param {import("uplot").Scale} scale @param {import("uplot").Series[]} lines */
  #plot(title, scale, lines) {
    /** @type {import("uplot").Axis} */
    const axis = {
      stroke: MUTED,
      grid: { stroke: RULE, width: 1 },
      ticks: { show: false },
      labelSize: 22,
      labelFont: "13px sans-serif",
      values: (_plot, ticks) => ticks.map((tick) => (tick === null ? "" : amount(tick))),
    };
    const line = {
      width: 2,
      paths: uPlot.paths.stepped?.({ align: 1 }),
      points: { show: false },
      value: latest(amount),
    };
    return new uPlot(
      {
        width: 600,
        height: HEIGHT,
        padding: [22, 16, 0, 0],
        scales: { x: { time: false, distr: 3 }, y: scale },
        cursor: { drag: { x: false } },
        series: [
          { label: "Time", value: latest((seconds) => `${(seconds ?? 0).toFixed(1)} s`) },
          ...lines.map((own) => ({ ...line, ...own })),
        ],
        axes: [
          { ...axis, label: "Time (s)", size: 30 },
          { ...axis, label: title, size: widthOfLabels },
        ],
        hooks: { draw: [(plot) => this.#markEvents(plot)] },
      },
      [[], ...lines.map(() => [])],
      this.element.appendChild(h("div", { className: "live-chart" })),
    );
  }

  /** @param {import("uplot")} plot */
  #markEvents(plot) {
    const { ctx: canvas, bbox: area } = plot;
    canvas.save();
    Object.assign(canvas, {
      fillStyle: MUTED,
      font: `${12 * devicePixelRatio}px sans-serif`,
      textAlign: "left",
      textBaseline: "bottom",
    });
    let freeFrom = 0;
    for (const [seconds, label] of this.#events) {
      const x = Math.max(area.left, plot.valToPos(Math.max(LEAST_SECONDS, seconds), "x", true));
      canvas.fillRect(x, area.top, devicePixelRatio, area.height);

      // Events that follow closely keep their lines, and only the first of them its label.
      const { width } = canvas.measureText(`${label}  `);
      const start = Math.min(x, area.left + area.width - width);
      if (start < freeFrom) continue;
      canvas.fillText(label, start, area.top - 3);
      freeFrom = start + width;
    }
    canvas.restore();
  }
}
