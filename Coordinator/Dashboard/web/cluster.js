import { json, repeat } from "./api.js";
import { card, figures, fill, h, note, table } from "./dom.js";
import { amount, count } from "./format.js";

const REFRESH_MILLISECONDS = 1000;

/** @type {View} */
export async function clusterView(page, left) {
  await repeat(left, REFRESH_MILLISECONDS, async () => {
    /** @type {Cluster} */
    const cluster = await json("cluster", { signal: left });
    fill(
      page,
      h("h1", {}, "Cluster"),
      h(
        "section",
        { className: cluster.threads > 0 ? "card" : "card trouble" },
        cluster.threads === 0 &&
          h("p", { className: "lead" }, "No worker has joined, so jobs wait. Start one with hen worker --join."),
        figures([
          ["Busy threads", `${cluster.busyThreads} of ${cluster.threads}`],
          ["Pending tasks", amount(cluster.pendingTasks)],
          ["Running jobs", cluster.runningJobs],
          ["Queued jobs", cluster.queuedJobs],
          ["Tasks solved", amount(cluster.solvedTasks)],
          ["Tasks sent again", amount(cluster.retries)],
        ]),
      ),
      card(
        "Nodes",
        table(
          4,
          ["Address", "Roles", "State", "Load", "Shards", "Pending tasks", "Tasks solved"],
          cluster.nodes.map(nodeRow),
        ),
        note("Tasks are dealt out over shards, which move between workers as they join and leave."),
      ),
    );
  });
}

/** @param {ClusterNode} node */
function nodeRow(node) {
  const roles = node.roles.map((role) =>
    role === "coordinator" && !node.isActiveCoordinator ? "standby coordinator" : role,
  );
  const tone = node.state === "up" ? "good" : ["joining", "draining"].includes(node.state) ? "busy" : "bad";
  const load = `${node.busyThreads} of ${count(node.threads, "thread")}`;
  return [
    node.address,
    roles.join(", "),
    h("span", { className: `badge ${tone}` }, node.state),
    node.threads > 0 &&
      h("span", {}, h("progress", { max: node.threads, value: node.busyThreads, ariaHidden: "true" }), ` ${load}`),
    h("span", { title: node.shards.join(", ") }, node.shards.length),
    amount(node.pendingTasks),
    amount(node.solvedTasks),
  ];
}
