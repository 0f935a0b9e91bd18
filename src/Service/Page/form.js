// The form for a new job.
import { api, copyOf, element, find, get, list, reporting, say } from "./common.js";

const chosen = new Map(), reading = "Reading…";
let wasSent = false, plugins = [], problemRead = "", previewing;
export let knownPlugins;
const chosenFiles = () => [...chosen.values()].map(({ file, row }) => ({ file, role: find("select", row) }));
const isConfig = ({ role }) => role.value === "config";

/** A grid's side file has no role: the service finds it by its name. */
function guessRole(name, others = []) {
  if (/\.(prj|tfw|msk|aux\.xml)$/i.test(name) || others.some(other => other.toLowerCase() === `${name}.ers`.toLowerCase())) return "side";
  return /\.json$/i.test(name) ? "config" : /mesh|\.msh$/i.test(name) ? "Problem:Mesh"
    : /topo/i.test(name) ? "Problem:Topography" : "Problem:Data";
}

/** Files stay after a job is sent, so that it can be tried with other settings. The next survey or configuration starts afresh. */
function choose(files) {
  if (wasSent && [...files].some(file => ["Problem:Data", "config"].includes(guessRole(file.name)))) chosen.clear();
  [wasSent, problemRead] = [false, ""];
  const names = [...chosen.keys(), ...[...files].map(file => file.name)];
  for (const file of files) {
    const row = copyOf("#file");
    find("b", row).textContent = file.name;
    Object.assign(find("select", row), { value: guessRole(file.name, names), ariaLabel: `What ${file.name} is`, onchange: showChoice });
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
  showOptions();
  previewSoon();
}

/** Several surveys are inverted together, each under a name like its file's. */
function dataSetKey(fileName, taken) {
  const stem = fileName.replace(/\.[^.]*$/, "").slice(0, 50).replace(/[^A-Za-z0-9-]/g, "_").replace(/^(?![A-Za-z])/, "set").toLowerCase();
  for (let copy = 1; ; copy++) {
    const key = `DataSets:${stem}${copy > 1 ? `-${copy}` : ""}:Problem:Data`;
    if (!taken.has(key)) return key;
  }
}

function jobForm() {
  const files = chosenFiles(), configs = files.filter(isConfig), form = new FormData();
  files.forEach(each => form.append(isConfig(each) ? "config" : "files", each.file));
  if (configs.length > 1) throw new Error("There is more than one configuration. Keep one.");
  if (configs.length === 1) return form;

  const settings = new Map([...new FormData(find("#new-job"))].filter(([, value]) => value.trim()));
  const surveys = files.filter(({ role }) => role.value === "Problem:Data");
  for (const each of files.filter(({ role }) => role.value !== "side")) {
    const { file, role } = each, key = surveys.length > 1 && surveys.includes(each) ? dataSetKey(file.name, settings) : role.value;
    if (settings.has(key)) throw new Error(`Two files are marked ${role.selectedOptions[0].text}. Say what each is, or remove one.`);
    settings.set(key, file.name);
  }
  if (files.length === 0 && !settings.has("Problem:Name")) throw new Error("Choose a survey file first, or a test problem.");
  form.append("config", JSON.stringify(Object.fromEntries(settings)));
  return form;
}

/** A field for one of a plugin's options. Left empty, it leaves the plugin's default. */
function field(key, option) {
  const label = element("label", option.name.replace(/(?<=[a-z])(?=[A-Z])/g, " "));
  const control = Object.assign(document.createElement(option.choices ? "select" : "input"), { name: key, title: option.accepts });
  if (option.choices) control.append(new Option(`Default${option.default === null ? "" : ` (${option.default})`}`, ""));
  else Object.assign(control, { placeholder: option.default ?? "", autocomplete: "off" });
  control.append(...(option.choices ?? []).map(choice => new Option(choice)));
  label.append(control, element("small", option.description));
  return label;
}

/** The fields of the plugins that are chosen, or of the problem that the files were taken for. What was typed stays. */
function showOptions() {
  const typed = new FormData(find("#new-job"));
  for (const select of document.querySelectorAll("[data-kind]")) {
    const { kind } = select.dataset, name = select.value || (kind === "problem" ? problemRead : "");
    const plugin = plugins.find(each => each.kind === kind && each.name === name), shown = find(`#options .${kind}`);
    const keyOf = option => select.name.replace(/Name$/, option.name);
    say(select.nextElementSibling, plugin?.description);
    if (kind === "problem") offerRoles((plugin?.options ?? []).filter(option => option.isFile));
    if (shown?.plugin === plugin) continue;
    shown?.remove();
    const options = (plugin?.options ?? []).filter(option => !option.isFile && !find("#new-job").elements[keyOf(option)]);
    if (options.length === 0) continue;
    const group = Object.assign(copyOf("#plugin-options"), { className: kind, plugin, open: Boolean(select.value) });
    find("summary", group).textContent = `Settings of ${plugin.name}`;
    find(".fields", group).append(...options.map(option => field(keyOf(option), option)));
    group.querySelectorAll("[name]").forEach(control => control.value = typed.get(control.name) ?? "");
    find("#options").append(group);
  }
}

/** Lets each file be any of those that the problem takes. */
function offerRoles(options) {
  for (const { role } of chosenFiles()) {
    const isNew = option => ![...role.options].some(known => known.value === `Problem:${option.name}`);
    role.append(...options.filter(isNew).map(option => new Option(option.name, `Problem:${option.name}`)));
  }
}

/** Shows what the service makes of the form, once it has been left alone for a moment. */
function previewSoon() {
  previewing?.abort();
  const { signal } = previewing = new AbortController(), panel = find("#preview");
  panel.hidden = chosen.size === 0;
  find("pre", panel).textContent = reading;
  find("ul", panel).replaceChildren();
  setTimeout(async () => {
    if (signal.aborted || panel.hidden) return;
    try {
      const preview = await (await api("previews", { method: "POST", body: jobForm(), signal })).json();
      find("pre", panel).replaceChildren(...preview.lines.map(line => element("div", line)));
      find("ul", panel).replaceChildren(...preview.warnings.map(warning => element("li", warning)));
      problemRead = preview.problem;
      showOptions();
    } catch (error) {
      if (!signal.aborted) find("pre", panel).textContent = error.message;
    }
  }, 600);
}

export async function showPlugins() {
  const listing = await get("plugins");
  if (knownPlugins === (knownPlugins = JSON.stringify(listing))) return;
  ({ plugins } = listing);
  for (const select of document.querySelectorAll("[data-kind]")) {
    const names = plugins.filter(plugin => plugin.kind === select.dataset.kind).map(plugin => plugin.name), name = select.value;
    select.replaceChildren(select.options[0], ...names.map(each => element("option", each)));
    select.value = names.includes(name) ? name : "";
    select.onchange = showOptions;
  }
  showOptions();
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
find("#settings").oninput = previewSoon;

/** Calls back with each job that the form submits. */
export function onSubmitted(then) {
  find("#new-job").onsubmit = reporting(find("#refusal"), async event => {
    event.preventDefault();
    const body = jobForm();
    previewing?.abort();
    if (find("#preview pre").textContent === reading) find("#preview").hidden = true;
    find("#submit").disabled = true;
    const job = await (await api("jobs", { method: "POST", body }).finally(() => find("#submit").disabled = false)).json();
    wasSent = true;
    await then(job);
  });
}
