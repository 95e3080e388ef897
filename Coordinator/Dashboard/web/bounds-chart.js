import { h } from "./dom.js";
import { amount, gap } from "./format.js";

const HEIGHT = 250;
const [HOT, COLD, MUTED, RULE] = ["#c4500a", "#0072b2", "#566370", "#dde2e7"];

/** Room for costs from cents to billions. @param {unknown} _plot @param {string[] | null} labels */
const widthOfLabels = (_plot, labels) => 20 + 7 * Math.max(6, ...(labels ?? []).map((label) => label.length));

/** The bounds over time, with the gap between them shaded and the flexibility rounds marked. */
export class BoundsChart {
  element = h("div", { className: "live-chart", role: "group", ariaLabel: "Lower and upper bound over time" });

  /** @type {Bounds[]} */
  #points = [];

  /** @type {Map<number, number>} The second at which each round's network was tested. */
  #rounds = new Map();

  #plot = new uPlot(this.#options(), [[], [], [], []], this.element);

  /** @param {AbortSignal} left */
  constructor(left) {
    const observer = new ResizeObserver(() => this.#plot.setSize({ width: this.element.clientWidth, height: HEIGHT }));
    observer.observe(this.element);
    left.addEventListener("abort", () => {
      observer.disconnect();
      this.#plot.destroy();
    });
  }

  /** @param {Bounds[]} history @param {number[]} roundSeconds */
  reset(history, roundSeconds = []) {
    this.#points = [...history];
    this.#rounds = new Map(roundSeconds.map((seconds, index) => [index + 1, seconds]));
    this.#draw();
  }

  /** @param {Job} job @param {boolean} isNewRound */
  add(job, isNewRound = false) {
    if (isNewRound) this.#rounds.set(job.flexibilityRound, job.seconds);
    if (job.seconds > (this.#points.at(-1)?.seconds ?? 0)) this.#points.push(job);
    this.#draw();
  }

  #draw() {
    const points = this.#points;
    this.element.dataset.points = String(points.length);
    this.#plot.setData([
      points.map((point) => point.seconds),
      points.map((point) => point.upperBound),
      points.map((point) => point.lowerBound),
      points.map(({ upperBound: upper, lowerBound: lower }) =>
        upper === null || lower === null ? null : upper > 0 ? Math.max(0, 100 * (1 - lower / upper)) : 0,
      ),
    ]);
  }

  /** @returns {import("uplot").Options} */
  #options() {
    const axis = {
      stroke: MUTED,
      grid: { stroke: RULE, width: 1 },
      ticks: { show: false },
      labelSize: 22,
      labelFont: "13px sans-serif",
    };

    /**
     * Away from the pointer, the legend shows the latest values.
     * @param {(value: number | null) => string} format
     * @returns {import("uplot").Series.Value}
     */
    const latest = (format) => (plot, value, series, index) =>
      format((index === null ? plot.data[series].at(-1) : value) ?? null);
    const line = {
      width: 2,
      paths: uPlot.paths.stepped?.({ align: 1 }),
      points: { show: false },
      value: latest(amount),
    };
    return {
      width: 600,
      height: HEIGHT,
      padding: [22, 0, 0, 0],
      scales: {
        x: { time: false, range: (_plot, _least, most) => [0, most || 1] },
        gap: { range: (_plot, _least, most) => [0, Math.min(100, most * 1.1) || 1] },
      },
      cursor: { drag: { x: false } },
      series: [
        { label: "Time", value: latest((seconds) => `${(seconds ?? 0).toFixed(1)} s`) },
        { ...line, label: "Best network", stroke: HOT },
        { ...line, label: "Proven lower bound", stroke: COLD, dash: [7, 4] },
        {
          ...line,
          label: "Gap",
          stroke: MUTED,
          width: 1.5,
          dash: [2, 3],
          scale: "gap",
          value: latest((value) => gap(value && value / 100)),
        },
      ],
      legend: { markers: { dash: (_plot, series) => ["", "solid", "dashed", "dotted"][series] } },
      bands: [{ series: [1, 2], fill: "#0072b214" }],
      axes: [
        { ...axis, label: "Time (s)", size: 30 },
        { ...axis, label: "Cost per year", size: widthOfLabels, values: (_plot, ticks) => ticks.map(amount) },
        { ...axis, label: "Gap (%)", scale: "gap", side: 1, size: 44, grid: { show: false } },
      ],
      hooks: { draw: [(plot) => this.#markRounds(plot)] },
    };
  }

  /** @param {import("uplot")} plot */
  #markRounds(plot) {
    const { ctx: canvas, bbox: area } = plot;
    this.element.dataset.rounds = String(this.#rounds.size);
    canvas.save();
    Object.assign(canvas, {
      fillStyle: MUTED,
      font: `${12 * devicePixelRatio}px sans-serif`,
      textAlign: "left",
      textBaseline: "bottom",
    });
    let freeFrom = 0;
    for (const [round, seconds] of this.#rounds) {
      const x = plot.valToPos(seconds, "x", true);
      canvas.fillRect(x, area.top, devicePixelRatio, area.height);

      // Rounds that follow closely keep their lines, and only the first of them its label.
      if (x < freeFrom) continue;
      canvas.fillText(`round ${round}`, x, area.top - 3);
      freeFrom = x + canvas.measureText(`round ${round}  `).width;
    }
    canvas.restore();
  }
}
