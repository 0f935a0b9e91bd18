const find = (selector, within = document) => within.querySelector(selector);
const copyOf = template => find(template).content.firstElementChild.cloneNode(true);
const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });
const pageSize = 20;

/** Shows a text in an element, or hides the element if there is none. */
function say(target, text) {
  target.hidden = !text;
  if (target.textContent !== (text ?? "")) target.textContent = text;
}

function list(target, items) {
  target.hidden = items.length === 0;
  find("ul", target).replaceChildren(...items.map(item => {
    const line = document.createElement("li");
    line.append(item);
    return line;
  }));
}

/** An event handler that shows its failure in an element. */
const reporting = (target, work) => async event => {
  try {
    await work(event);
    say(target, null);
  } catch (error) {
    say(target, find("#unlock").hidden ? error.message : null);
  }
};

async function api(route, options = {}) {
  const key = sessionStorage.getItem("key");
  const response = await fetch(`api/${route}`, { ...options, headers: key ? { "X-Api-Key": key } : {} }).catch(() => {
    throw new Error(options.body
      ? "The upload broke off. The files may be over the service's limit or have changed on disk, or the service may have stopped."
      : "The service does not answer. It may have stopped.");
  });
  if (response.ok) return response;
  if (response.status === 401) askForKey(key);
  const problem = await response.json().catch(() => ({}));
  throw new Error(problem.detail ?? problem.title ?? `The service answered with status ${response.status}.`);
}

const get = async route => (await api(route)).json();

function askForKey(refused) {
  sessionStorage.removeItem("key");
  if (refused) say(find("#key-note"), "That key is wrong. Try again.");
  find("main").hidden = true;
  find("#unlock").hidden = false;
  find("#key").focus();
}

find("#unlock").onsubmit = event => {
  event.preventDefault();
  sessionStorage.setItem("key", find("#key").value.trim());
  event.target.reset();
  event.target.hidden = true;
  refresh();
};

// The new job

const chosen = new Map();
let wasSent = false;
const chosenFiles = () => [...chosen.values()].map(({ file, row }) => ({ file, role: find("select", row) }));
const isConfig = ({ role }) => role.value === "config";

function guessRole(name) {
  return /\.json$/i.test(name) ? "config" : /mesh|\.msh$/i.test(name) ? "Problem:Mesh" : /topo/i.test(name) ? "Problem:Topography" : "Problem:Data";
}

/** Files stay after a job is sent, so that it can be tried with other settings. The next survey or configuration starts afresh. */
function choose(files) {
  if (wasSent && [...files].some(file => ["Problem:Data", "config"].includes(guessRole(file.name)))) chosen.clear();
  wasSent = false;
  for (const file of files) {
    const row = copyOf("#file");
    find("b", row).textContent = file.name;
    Object.assign(find("select", row), { value: guessRole(file.name), ariaLabel: `What ${file.name} is`, onchange: showChoice });
    find("button", row).onclick = () => {
      chosen.delete(file.name);
      row.remove();
      showChoice();
      find("#picker").focus();
    };
    chosen.set(file.name, { file, row });
  }
  find("#chosen").replaceChildren(...[...chosen.values()].map(({ row }) => row));
  showChoice();
}

/** A configuration says what its files are and how to solve, so it puts the other controls away. */
function showChoice() {
  const hasConfig = find("#settings").hidden = chosenFiles().some(isConfig);
  chosenFiles().forEach(each => each.role.hidden = hasConfig && !isConfig(each));
}

function jobForm() {
  const files = chosenFiles(), configs = files.filter(isConfig), form = new FormData();
  files.forEach(each => form.append(isConfig(each) ? "config" : "files", each.file));
  if (configs.length > 1) throw new Error("There is more than one configuration. Keep one.");
  if (configs.length === 1) return form;

  const settings = new Map([...new FormData(find("#new-job"))].filter(([, value]) => value.trim()));
  for (const { file, role } of files) {
    if (settings.has(role.value)) throw new Error(`Two files are marked ${role.selectedOptions[0].text}. Say what each is, or remove one.`);
    settings.set(role.value, file.name);
  }
  if (files.length === 0 && !settings.has("Problem:Name")) throw new Error("Choose a survey file first, or a test problem.");
  form.append("config", JSON.stringify(Object.fromEntries(settings)));
  return form;
}

let knownPlugins;

async function showPlugins() {
  const listing = await get("plugins");
  if (knownPlugins === (knownPlugins = JSON.stringify(listing))) return;
  for (const select of document.querySelectorAll("[data-kind]")) {
    const plugins = listing.plugins.filter(plugin => plugin.kind === select.dataset.kind), name = select.value;
    select.replaceChildren(select.options[0], ...plugins.map(plugin => element("option", plugin.name)));
    select.value = plugins.some(plugin => plugin.name === name) ? name : "";
    select.onchange = () => say(select.nextElementSibling, plugins.find(plugin => plugin.name === select.value)?.description);
    select.onchange();
  }
  list(find("#broken"), listing.failures.map(failure => `${failure.path}: ${failure.reason}`));
}

find("#picker").onchange = event => {
  choose(event.target.files);
  event.target.value = "";
};
document.ondragover = document.ondragleave = document.ondrop = event => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  find("#drop").classList.toggle("over", event.type === "dragover");
  if (event.type === "drop") choose(event.dataTransfer.files);
};
find("#new-job").onsubmit = reporting(find("#refusal"), async event => {
  event.preventDefault();
  const body = jobForm();
  find("#submit").disabled = true;
  const job = await (await api("jobs", { method: "POST", body }).finally(() => find("#submit").disabled = false)).json();
  wasSent = true;
  await refresh();
  rows.get(keyOf(job))?.focus();
});

// The jobs

const rows = new Map();
const keyOf = job => `${job.id} ${job.submitted}`;
const routeOf = job => `jobs/${encodeURIComponent(job.id)}`;
const fileRoute = (job, name) => `${routeOf(job)}/files/${name.split("/").map(encodeURIComponent).join("/")}`;
let shown = pageSize;

function newRow(job) {
  const row = copyOf("#job"), act = work => reporting(find(".reason", row), work);
  find(".title", row).textContent = job.title;
  find(".when", row).textContent = new Date(job.submitted).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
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

find("#older").onclick = () => {
  shown += pageSize;
  refresh();
};
window.onfocus = reporting(find("#trouble"), () => find("main").hidden || showPlugins());

for (;;) {
  await refresh();
  await new Promise(wake => setTimeout(wake, document.hidden ? 10_000 : 700));
}
