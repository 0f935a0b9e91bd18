// The list of jobs, and the loop that keeps the page fresh.
import { api, copyOf, element, find, get, list, reporting, say } from "./common.js";
import { knownPlugins, onSubmitted, showPlugins } from "./form.js";

const pageSize = 20;
const rows = new Map();
const keyOf = job => `${job.id} ${job.submitted}`;
const routeOf = job => `jobs/${encodeURIComponent(job.id)}`;
const fileRoute = (job, name) => `${routeOf(job)}/files/${name.split("/").map(encodeURIComponent).join("/")}`;
let shown = pageSize;

function newRow(job) {
  const row = copyOf("#job"), act = work => reporting(find(".reason", row), work);
  find(".title", row).textContent = job.title;
  find(".when", row).textContent = new Date(job.submitted).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  find(".kind", row).textContent = job.kind;
  find(".id", row).textContent = job.id;
  find(".cancel", row).onclick = act(() => api(`${routeOf(job)}/cancel`, { method: "POST" }).then(() => row.focus()));
  find(".delete", row).onclick = act(() => confirm(`Delete ${job.title} and its results?`) && api(routeOf(job), { method: "DELETE" }).then(refresh));
  find(".report", row).onclick = act(async () => {
    const report = await (await api(fileRoute(job, "report.html"))).text();
    find("#viewed").textContent = job.title;
    find("#viewer").showModal();
    find("iframe").srcdoc = report;
  });
  return row;
}

/** A plain link cannot carry the key, so with one the file is fetched, and saved as bytes that no browser would render. */
function fileLink(job, name, row) {
  const link = Object.assign(element("a", name), { href: `api/${fileRoute(job, name)}`, download: name.split("/").pop() });
  link.onclick = reporting(find(".reason", row), async event => {
    if (!sessionStorage.getItem("key")) return;
    event.preventDefault();
    const bytes = await (await api(fileRoute(job, name))).blob();
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: link.download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  return link;
}

async function showResults(job, row) {
  const [{ files }, { warnings }] = await Promise.all([get(routeOf(job)), get(fileRoute(job, "result.json"))]);
  list(find(".warnings", row), warnings);
  list(find("details", row), files.map(name => fileLink(job, name, row)));
}

function update(job, row) {
  say(find(".working small", row), job.progress);
  const [, done, total] = /^run (\d+) of (\d+)/.exec(job.progress) ?? [];
  if (total) Object.assign(find("progress", row), { max: total, value: done });
  if (row.className === job.status) return;
  row.className = find(".status", row).textContent = job.status;
  find(".working", row).hidden = job.status !== "running";
  find(".report", row).hidden = job.status !== "done";
  find(".cancel", row).hidden = Boolean(job.finished);
  find(".delete", row).hidden = !job.finished;
  say(find(".reason", row), job.message);
  if (job.status === "done") reporting(find(".reason", row), () => showResults(job, row))();
}

/** Rows are changed in place, so that focus and open lists survive. */
async function showJobs() {
  const all = await get(`jobs?limit=${shown + 1}`), jobs = all.slice(0, shown), keys = new Set(jobs.map(keyOf));
  for (const [key, row] of rows) {
    if (!keys.has(key) && rows.delete(key)) row.remove();
  }
  jobs.forEach((job, index) => {
    const row = rows.get(keyOf(job)) ?? newRow(job), there = find("#jobs").children[index] ?? null;
    rows.set(keyOf(job), row);
    if (row !== there) find("#jobs").insertBefore(row, there);
    update(job, row);
  });
  find("#no-jobs").hidden = jobs.length > 0;
  find("#older").hidden = all.length <= shown;
}

const showAll = reporting(find("#trouble"), async () => {
  if (!find("#unlock").hidden) return;
  if (!knownPlugins) await showPlugins();
  await showJobs();
  find("main").hidden = false;
});

/** One refresh at a time, so that a late answer never replaces a newer one. */
let refreshed = Promise.resolve();
const refresh = () => refreshed = refreshed.then(showAll);

function unlock(key) {
  sessionStorage.setItem("key", key);
  find("#unlock").reset();
  find("#unlock").hidden = true;
  refresh();
}

/** Takes the key from a link that ends in #key=KEY, and clears it from the address bar. A plus sign in a key is no space. */
function unlockFromLink() {
  const key = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B")).get("key");
  if (key === null) return;
  history.replaceState(null, "", location.pathname);
  if (/^[!-~]+$/.test(key)) unlock(key);
}

find("#unlock").onsubmit = event => {
  event.preventDefault();
  unlock(find("#key").value.trim());
};
window.onhashchange = unlockFromLink;
onSubmitted(async job => {
  await refresh();
  rows.get(keyOf(job))?.focus();
});
find("#older").onclick = () => {
  shown += pageSize;
  refresh();
};
window.onfocus = reporting(find("#trouble"), () => find("main").hidden || showPlugins());

unlockFromLink();
for (;;) {
  await refresh();
  await new Promise(wake => setTimeout(wake, document.hidden ? 10_000 : 700));
}
