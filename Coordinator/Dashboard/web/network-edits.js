// Changes to a network with paths. Each returns a new network, so that the old one can be had back.

/**
 * A stream may be called "constructor", so only own properties count.
 * @param {Network} network @param {string} stream
 */
const pathOf = ({ paths = {} }, stream) => (Object.hasOwn(paths, stream) ? paths[stream] : []);

/** @param {Network} network @param {string} name */
export const circuitOf = ({ heatPumps = [], loops = [] }, name) =>
  [...heatPumps, ...loops].find((circuit) => circuit.name === name);

/**
 * A heat pump or a loop has no path to change.
 * @param {Network} network @param {string} stream @param {(path: Step[]) => Step[]} change
 * @returns {Network}
 */
const withPath = (network, stream, change) =>
  circuitOf(network, stream)
    ? network
    : { ...network, paths: { ...network.paths, [stream]: change(pathOf(network, stream)) } };

/**
 * Changes the path or branch that holds a place.
 * @param {Step[]} path @param {number[]} at @param {(steps: Step[], index: number) => Step[]} change
 * @returns {Step[]}
 */
function changeAt(path, [step, branch, ...rest], change) {
  if (branch === undefined) return change(path, step);
  const split = /** @type {Step[][]} */ (path[step]);
  return path.with(step, split.with(branch, changeAt(split[branch], rest, change)));
}

/** @param {Step[]} path @param {string} name @returns {number[] | undefined} */
function find(path, name) {
  for (const [index, step] of path.entries()) {
    if (step === name) return [index];
    for (const [branch, steps] of (typeof step === "string" ? [] : step).entries()) {
      const rest = find(steps, name);
      if (rest) return [index, branch, ...rest];
    }
  }
  return undefined;
}

/** What a split comes to that may have lost its second branch or its last exchanger. @param {Step[][]} branches */
const tidy = (branches) =>
  branches.length > 1 && branches.some((steps) => steps.length > 0) ? [branches] : branches.flat();

/**
 * Takes an exchanger off a path, with the branch that held nothing else.
 * @param {Step[]} path @param {string} name @returns {Step[]}
 */
const without = (path, name) =>
  path.flatMap((step) =>
    typeof step === "string"
      ? step === name
        ? []
        : [step]
      : tidy(
          step.flatMap((steps) => {
            const rest = without(steps, name);
            return rest.length === 0 && steps.length > 0 ? [] : [rest];
          }),
        ),
  );

/** @param {Network} network @param {Place} place @param {string} name */
const insert = (network, { stream, at }, name) =>
  withPath(network, stream, (path) => changeAt(path, at, (steps, index) => steps.toSpliced(index, 0, name)));

/** @param {Network} network @param {Exchanger} exchanger @param {Place[]} places Of its sides, but for a utility. */
export const add = (network, exchanger, places) =>
  places.reduce((next, place) => insert(next, place, exchanger.name), {
    ...network,
    exchangers: [...network.exchangers, exchanger],
  });

/** @param {Network} network @param {string} name @returns {Network} */
export const remove = (network, name) => ({
  ...network,
  exchangers: network.exchangers.filter((exchanger) => exchanger.name !== name),
  paths:
    network.paths &&
    Object.fromEntries(Object.entries(network.paths).map(([stream, path]) => [stream, without(path, name)])),
});

/** @param {Network} network @param {string} name @param {Partial<Exchanger>} fields @returns {Network} */
export const change = (network, name, fields) => ({
  ...network,
  exchangers: network.exchangers.map((exchanger) =>
    exchanger.name === name ? { ...exchanger, ...fields } : exchanger,
  ),
});

/** @param {Network} network @param {Side} side @param {Place} place On a stream of the same kind. */
export function move(network, { stream, isHot, exchanger }, place) {
  // No name is empty. It holds the new place while the old one closes.
  const marked = withPath(insert(network, place, ""), stream, (path) => without(path, exchanger));
  const moved = withPath(marked, place.stream, (path) =>
    changeAt(path, find(path, "") ?? [], (steps, index) => steps.with(index, exchanger)),
  );
  return change(moved, exchanger, isHot ? { hot: place.stream } : { cold: place.stream });
}

/** Opens an empty branch beside an exchanger. @param {Network} network @param {Side} side */
export const split = (network, { stream, exchanger }) =>
  withPath(network, stream, (path) => {
    const at = find(path, exchanger) ?? [];
    const branches = at.length > 1 ? branchesAt(path, at) : [];
    return branches[at[at.length - 2]]?.length === 1
      ? changeAt(path, at.slice(0, -2), (steps, index) => steps.with(index, [...branches, []]))
      : changeAt(path, at, (steps, index) => steps.with(index, [[exchanger], []]));
  });

/** The innermost split around a place. @param {Step[]} path @param {number[]} at @returns {Step[][]} */
function branchesAt(path, [step, branch, ...rest]) {
  const branches = /** @type {Step[][]} */ (path[step]);
  return rest.length > 1 ? branchesAt(branches[branch], rest) : branches;
}

/** @param {Network} network @param {Place} place */
export const isEmptyBranch = (network, { stream, at }) =>
  at.length > 1 && branchesAt(pathOf(network, stream), at)[at[at.length - 2]].length === 0;

/** @param {Network} network @param {Place} place On an empty branch. */
export const closeBranch = (network, { stream, at }) =>
  withPath(network, stream, (path) =>
    changeAt(path, at.slice(0, -2), (steps, index) =>
      steps.toSpliced(index, 1, ...tidy(branchesAt(path, at).toSpliced(at[at.length - 2], 1))),
    ),
  );

/**
 * Adds a heat pump or a loop, or replaces the one of its name.
 * @param {Network} network @param {"heatPumps" | "loops"} kind @param {Fields} circuit @returns {Network}
 */
export function install(network, kind, circuit) {
  const all = network[kind] ?? [];
  const at = all.findIndex(({ name }) => name === circuit.name);
  return { ...network, [kind]: at < 0 ? [...all, circuit] : all.with(at, circuit) };
}

/**
 * Takes out a heat pump or a loop with its exchangers.
 * @param {Network} network @param {"heatPumps" | "loops"} kind @param {string} name @returns {Network}
 */
export const uninstall = (network, kind, name) =>
  network.exchangers
    .filter(({ hot, cold }) => hot === name || cold === name)
    .reduce((rest, exchanger) => remove(rest, exchanger.name), {
      ...network,
      [kind]: network[kind]?.filter((circuit) => circuit.name !== name),
    });

/** The first name like E7 that none of these exchangers has. @param {Exchanger[]} taken */
export function freeName(taken) {
  let number = 1;
  while (taken.some(({ name }) => name === `E${number}`)) number++;
  return `E${number}`;
}
