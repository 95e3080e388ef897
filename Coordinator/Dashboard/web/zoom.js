import { button, h, note } from "./dom.js";

const [STEP, MOST_SCALE, PAN_PIXELS] = [1.4, 12, 60];

/** A diagram shrinks no further to fit its frame, unless the reader asks to see all of it. */
const LEGIBLE_SCALE = 0.75;

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @type {WeakMap<Element, import("@panzoom/panzoom").PanzoomObject[]>} */
const earlier = new WeakMap();

/**
 * Lets the grid diagrams in a container zoom and pan. Those that replace others take over their views.
 * @param {Element} container
 */
export function makeZoomable(container) {
  const replaced = earlier.get(container) ?? [];
  const zooms = [...container.querySelectorAll("svg.grid")].map((picture, index) => {
    const { x, y } = replaced[index]?.getPan() ?? { x: 0, y: 0 };
    const [frame, sheet] = [/** @type {HTMLElement} */ (picture.parentElement), h("div", {}, picture)];
    frame.append(sheet);
    frame.classList.add("zoomable");
    sheet.style.setProperty("--legible", `${LEGIBLE_SCALE * Number(picture.getAttribute("width"))}px`);
    const zoom = Panzoom(sheet, {
      canvas: true,
      cursor: "grab",
      excludeClass: "handle",
      maxScale: MOST_SCALE,
      minScale: 0.1,
      overflow: "auto hidden",
      startScale: replaced[index]?.getScale() ?? 1,
      startX: x,
      startY: y,
      touchAction: "pan-y",
    });
    addControls(container, frame, zoom);
    return zoom;
  });
  for (const zoom of replaced) zoom.destroy();
  earlier.set(container, zooms);
}

/** @param {Element} container @param {HTMLElement} frame @param {import("@panzoom/panzoom").PanzoomObject} zoom */
function addControls(container, frame, zoom) {
  /** About the middle of what is on the screen, since a tall diagram's own may be far off. @param {number} factor */
  function zoomBy(factor) {
    const { left, right, top, bottom } = frame.getBoundingClientRect();
    const middle = { clientX: (left + right) / 2, clientY: (Math.max(0, top) + Math.min(innerHeight, bottom)) / 2 };
    zoom.zoomToPoint(zoom.getScale() * factor, middle);
  }

  function fit() {
    container.classList.add("fitted");
    zoom.reset({ startScale: 1, startX: 0, startY: 0, animate: false });
    frame.scrollTo(0, 0);
  }

  frame.before(
    h(
      "div",
      { className: "actions zoom" },
      frame.scrollWidth > frame.clientWidth && note("Drag to see the rest"),
      button("−", () => zoomBy(1 / STEP), { ariaLabel: "Zoom out" }),
      button("+", () => zoomBy(STEP), { ariaLabel: "Zoom in", title: "Or Ctrl and the wheel. Drag to pan." }),
      button("Fit", fit),
    ),
  );
  frame.addEventListener("wheel", (event) => (event.ctrlKey || event.metaKey) && zoom.zoomWithWheel(event));
  frame.addEventListener("keydown", (event) => {
    const [x, y] = ARROWS[event.key] ?? [0, 0];
    if (event.target !== frame || (x === 0 && y === 0)) return;
    event.preventDefault();
    zoom.pan((x * PAN_PIXELS) / zoom.getScale(), (y * PAN_PIXELS) / zoom.getScale(), { relative: true });
  });
}
