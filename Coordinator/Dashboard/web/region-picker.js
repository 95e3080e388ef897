import { request } from "./api.js";
import { button, fill, h, messageOf, note } from "./dom.js";

/**
 * Asks the server for the region of whichever two parameters the reader picks.
 * @param {HTMLElement} container Holds a job's views.
 * @param {string} path Of the job.
 * @param {AbortSignal} left
 */
export function bindRegionPicker(container, path, left) {
  const drawn = container.querySelector("#regions .drawn");
  const choices = [...container.querySelectorAll("#regions select")].filter((one) => one instanceof HTMLSelectElement);
  if (!drawn) return;
  const [across, up] = choices;
  let pair = [across.selectedIndex, up.selectedIndex];
  let asking = new AbortController();

  const draw = async () => {
    // Picking the other axis's parameter swaps the two.
    if (across.selectedIndex === up.selectedIndex) [up.selectedIndex, across.selectedIndex] = pair;
    pair = [across.selectedIndex, up.selectedIndex];
    asking.abort();
    asking = new AbortController();
    const signal = AbortSignal.any([left, asking.signal]);
    const query = new URLSearchParams(choices.map((choice) => [choice.name, `${choice.selectedIndex}`]));
    drawn.ariaBusy = "true";
    try {
      // As with all views, the server has escaped the text.
      drawn.innerHTML = await (await request(`${path}/region?${query}`, { signal })).text();
    } catch (error) {
      if (signal.aborted) return;
      fill(drawn, h("p", { className: "fault", role: "alert" }, messageOf(error)), button("Try again", draw));
    }
    drawn.ariaBusy = null;
  };
  for (const choice of choices) choice.onchange = draw;
  if (!drawn.hasChildNodes()) fill(drawn, note("Pick two parameters."), button("Draw", draw));
}
