// @ts-check

/**
 * Makes the period selector of a result's views work. The views come drawn, with a table of the values that each
 * period gives to their slots, so choosing a period only swaps those values.
 * @param {ParentNode} root
 */
export function bindPeriods(root) {
  const select = root.querySelector(".selector select");
  const slider = root.querySelector(".selector input");
  if (!(select instanceof HTMLSelectElement)) return;

  /** @type {string[]} */
  const frames = JSON.parse(root.querySelector("script.frames")?.textContent ?? "[]");
  const slots = [...root.querySelectorAll("[data-slots]")].flatMap((element) =>
    (element.getAttribute("data-slots") ?? "").split(" ").map((slot) => {
      const [target, index] = slot.split(":");
      return { element, target, index: Number(index) };
    }),
  );

  /** @param {number} period */
  const show = (period) => {
    const values = frames[period].split("\t");
    for (const { element, target, index } of slots) {
      if (target === "text") element.textContent = values[index];
      else element.setAttribute(target, values[index]);
    }
    select.selectedIndex = period;
    if (slider instanceof HTMLInputElement) slider.valueAsNumber = period;
  };

  select.addEventListener("change", () => show(select.selectedIndex));
  if (slider instanceof HTMLInputElement) slider.addEventListener("input", () => show(slider.valueAsNumber));

  // A browser may have restored the choice from before a reload.
  show(select.selectedIndex);
}
