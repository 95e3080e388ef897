// @ts-check

/**
 * Makes a report's choice of two parameters work. The regions come drawn, and one shows at a time.
 * @param {ParentNode} root
 */
export function bindRegions(root) {
  const choice = root.querySelector("#regions select[name=pair]");
  if (!(choice instanceof HTMLSelectElement)) return;
  const regions = root.querySelectorAll(".region");
  const showChosen = () => regions.forEach((region, i) => region.toggleAttribute("hidden", i !== choice.selectedIndex));
  choice.addEventListener("change", showChosen);

  // A browser may have restored the choice from before a reload.
  showChosen();
}
