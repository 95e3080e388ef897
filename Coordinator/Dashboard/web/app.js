import { showConnection, token } from "./api.js";
import { clusterView } from "./cluster.js";
import { comparisonView } from "./comparison.js";
import { actions, button, field, fill, h, messageOf, note } from "./dom.js";
import { draft } from "./draft.js";
import { jobView } from "./job.js";
import { jobsView } from "./jobs.js";
import { editView, todayView } from "./network-views.js";
import { newDesignView } from "./new-design.js";
import { sweepView } from "./sweep.js";

/** @type {Map<string, View>} */
const views = new Map([
  ["jobs", jobsView],
  ["job", jobView],
  ["new", newDesignView],
  ["edit", editView],
  ["today", todayView],
  ["compare", comparisonView],
  ["sweep", sweepView],
  ["cluster", clusterView],
]);
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const signOut = /** @type {HTMLElement} */ (document.getElementById("sign-out"));
let visit = new AbortController();

/** Ends what the last page was doing, and returns an empty one. */
function turnPage() {
  visit.abort();
  visit = new AbortController();
  showConnection(null);
  signOut.hidden = token.get() === null;
  const page = h("div", {}, note("Loading…"));
  fill(main, page);
  return page;
}

async function route() {
  const [, name = "jobs", ...words] = location.hash.split("/");
  const page = turnPage();
  const left = visit.signal;
  document.title = "HenCluster";
  for (const link of document.querySelectorAll("nav a")) {
    const section = { new: "new", today: "new", cluster: "cluster" }[name] ?? "jobs";
    link.ariaCurrent = link.getAttribute("href") === `#/${section}` ? "page" : null;
  }
  try {
    await (views.get(name) ?? jobsView)(
      page,
      left,
      ...words.map((word) => encodeURIComponent(decodeURIComponent(word))),
    );
  } catch (error) {
    if (left.aborted) return;
    fill(
      page,
      h(
        "section",
        { className: "card trouble", role: "alert" },
        h("h1", {}, "This page cannot be shown"),
        h("p", {}, messageOf(error)),
        actions(button("Try again", route), h("a", { href: "#/jobs" }, "All jobs")),
      ),
    );
  }
}

function askForToken() {
  const refused = token.get() !== null;
  if (!refused && document.getElementById("token")) return;
  token.set(null);

  // A header can carry printable ASCII only.
  const input = h("input", {
    id: "token",
    type: "password",
    required: true,
    pattern: "[ -~]+",
    autocomplete: "current-password",
  });
  const form = h(
    "form",
    { className: "card narrow" },
    h("h1", {}, "Sign in"),
    note("This server asks for its token. It is kept until you close this tab."),
    field("Token", input),
    refused && h("p", { className: "fault", role: "alert" }, "The server did not accept that token."),
    h("button", { className: "primary" }, "Sign in"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    token.set(input.value.trim());
    route();
  };
  fill(turnPage(), form);
  input.focus();
}

/** Leaves no case, network or token in the browser. */
function forgetAll() {
  for (const store of [sessionStorage, localStorage]) {
    for (const key of Object.keys(store)) if (key.startsWith("hen-")) store.removeItem(key);
  }
  draft.isEdited = false;
  location.reload();
}

const tabs = new BroadcastChannel("hen-sign-out");
tabs.onmessage = forgetAll;
signOut.onclick = () => {
  const keys = [...Object.keys(localStorage), ...Object.keys(sessionStorage)];
  const hasEdits = draft.isEdited || keys.some((key) => /^hen-(draft|edit)\//.test(key));
  if (hasEdits && !confirm("Signing out erases unsaved drafts and edited networks, in every tab. Go on?")) return;
  tabs.postMessage(null);
  forgetAll();
};
window.addEventListener("unauthorized", askForToken);
window.addEventListener("hashchange", () => {
  main.focus({ preventScroll: true });
  window.scrollTo(0, 0);
  route();
});
route();
