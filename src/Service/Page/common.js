export const find = (selector, within = document) => within.querySelector(selector);
export const copyOf = template => find(template).content.firstElementChild.cloneNode(true);
export const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });

/** Shows a text in an element, or hides the element if there is none. */
export function say(target, text) {
  target.hidden = !text;
  if (target.textContent !== (text ?? "")) target.textContent = text;
}

export function list(target, items) {
  target.hidden = items.length === 0;
  find("ul", target).replaceChildren(...items.map(item => {
    const line = document.createElement("li");
    line.append(item);
    return line;
  }));
}

/** An event handler that shows its failure in an element. */
export const reporting = (target, work) => async event => {
  try {
    await work(event);
    say(target, null);
  } catch (error) {
    say(target, find("#unlock").hidden ? error.message : null);
  }
};

export async function api(route, options = {}) {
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

export const get = async route => (await api(route)).json();

function askForKey(refused) {
  sessionStorage.removeItem("key");
  if (refused) say(find("#key-note"), "That key is wrong. Try again.");
  find("main").hidden = true;
  find("#unlock").hidden = false;
  find("#key").focus();
}
