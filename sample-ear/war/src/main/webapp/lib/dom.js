// Peers choose the names shown here, so all text goes into the page as text nodes, never as markup.

export const $ = selector => document.querySelector(selector);

export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), {className});
  made.append(...children);
  return made;
}

export const badge = (text, tone = "") => element("span", `badge ${tone}`, text);
export const button = (label, onclick, tone = "") => Object.assign(element("button", tone, label), {type: "button", onclick});

const address = (view, query) => `#${view}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value))}`;
const link = (text, href) => text ? Object.assign(element("a", "", text), {href}) : "";
export const userLink = user => link(user, address("subscriber", {user}));
export const sessionLink = session => link(session, address("records", {session}));

/** A form's fields are kept in the address, so that a reload, a link and the Back button all work. */
export function bindForm(form, view) {
  form.onsubmit = event => {
    event.preventDefault();
    location.hash = address(view, Object.fromEntries(new FormData(form)));
  };
  return query => form.querySelectorAll("input").forEach(input => input.value = query[input.name] ?? "");
}

export function afterTyping(input, action) {
  let timer;
  input.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(action, 250);
  };
}

export function save(name, parts) {
  const href = URL.createObjectURL(new Blob(parts));
  Object.assign(element("a", ""), {href, download: name}).click();
  setTimeout(URL.revokeObjectURL, 60000, href);
}
