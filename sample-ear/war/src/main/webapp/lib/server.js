// Calls the sample's routes.

/** It is longer than the adapter waits for a NAS. */
const TIMEOUT_MS = 60000;
const PROBE_TIMEOUT_MS = 2000;

let authorization;
let signedOut = false;
let underWay = new AbortController();

export const isSignedOut = () => signedOut;

export function signIn(user, password) {
  authorization = `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${user}:${password}`)))}`;
  signedOut = false;
}

/** The page's own address may hold a login, which fetch refuses. */
const urlOf = route => new URL(route, location.origin + location.pathname);

/**
 * A browser that gets a 401 may hold the request and open its own dialog, which looks like a frozen server. But a
 * server that is up refuses a request without credentials at once, and with the right ones it gives a file at once.
 */
export async function checkSignIn() {
  const statusOf = credentials => fetch(urlOf("icon.svg"), {credentials, signal: AbortSignal.timeout(PROBE_TIMEOUT_MS)})
    .then(response => response.status, () => undefined);
  const isUp = async () => await statusOf("omit") === 401;
  if (!authorization && await isUp() && await statusOf("same-origin") === undefined && await isUp() && !authorization) {
    signedOut = true;
    // This closes the browser's dialog, which would keep the keyboard from the page's form.
    underWay.abort();
    underWay = new AbortController();
  }
}

/** A failure has the reply's status and X-Outcome, if there was a reply. */
export async function call(route, query = {}, method = "GET") {
  const url = urlOf(route);
  url.search = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== undefined));
  const sent = authorization;
  const response = await fetch(url, {
    method,
    headers: {"X-Requested-By": "console", ...sent && {Authorization: sent}},
    credentials: sent ? "omit" : "same-origin",
    signal: AbortSignal.any([underWay.signal, AbortSignal.timeout(TIMEOUT_MS)]),
  }).catch(() => Promise.reject(new Error("The server doesn't answer")));
  if (sent === authorization) signedOut = response.status === 401;
  if (response.ok) return response;
  const isOurs = response.headers.get("Content-Type")?.startsWith("text/plain");
  const text = response.status === 401 ? "Sign in again"
    : isOurs ? (await response.text()).trim() : `The server answered ${response.status}`;
  throw Object.assign(new Error(text), {status: response.status, outcome: response.headers.get("X-Outcome")});
}

/** A counter of octets has 64 bits, which only a BigInt holds exactly. */
const exactly = (key, value, context) =>
  Number.isInteger(value) && !Number.isSafeInteger(value) && context ? BigInt(context.source) : value;

const bodyOf = async response => JSON.parse(await response.text(), exactly);
export const get = async (route, query) => bodyOf(await call(route, query));

export function cursorOf(response) {
  const next = response.headers.get("Link")?.match(/\?(.*)>/);
  return next ? new URLSearchParams(next[1]).get("after") : undefined;
}

export async function getPage(route, query) {
  const response = await call(route, query);
  return {items: await bodyOf(response), next: cursorOf(response)};
}
