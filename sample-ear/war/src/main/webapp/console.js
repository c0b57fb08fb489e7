// Shows the view that the address names, keeps it fresh, and says when the server no longer answers.

import {$} from "./lib/dom.js";
import {checkSignIn, get, isSignedOut, signIn} from "./lib/server.js";
import * as logins from "./views/logins.js";
import * as overview from "./views/overview.js";
import * as peers from "./views/peers.js";
import * as records from "./views/records.js";
import * as sessions from "./views/sessions.js";
import * as subscriber from "./views/subscriber.js";

/** A view has open(query) and refresh(). It may have showStatus(status), which is called each second. */
const VIEWS = {overview, sessions, logins, subscriber, records, peers};
const STALE_AFTER_MS = 3500;

let view;
let lastStatus;
let waitingSince = performance.now();
let problem;

function openView() {
  const [, asked, query] = location.hash.match(/^#?([^?]*)\??(.*)$/s);
  const name = Object.hasOwn(VIEWS, asked) ? asked : "overview";
  for (const each of document.querySelectorAll("[data-view]")) each.hidden = each.dataset.view !== name;
  for (const link of $("nav").children) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  view = VIEWS[name];
  view.open(Object.fromEntries(new URLSearchParams(query)));
  if (lastStatus) view.showStatus?.(lastStatus);
}

async function loadStatus() {
  try {
    lastStatus = await get("status");
    problem = undefined;
    $("#host").textContent = lastStatus.host;
    document.title = `${lastStatus.host} · Diameter console`;
    view.showStatus?.(lastStatus);
  } catch (failure) {
    problem = failure.message;
  }
  waitingSince = performance.now();
}

/** It runs on a timer of its own, because a frozen server neither answers nor fails. */
function showHealth() {
  if (document.hidden) waitingSince = performance.now();
  if (performance.now() - waitingSince > STALE_AFTER_MS && !isSignedOut()) problem = "The server doesn't answer";
  const [text, tone] = isSignedOut() ? ["Signed out", "warn"]
    : problem ? [`Out of date: ${problem}`, "bad"]
    : !lastStatus ? ["Loading", ""]
    : lastStatus.ready ? ["Ready", "good"] : ["Not ready", "warn"];
  if ($("#ready").textContent !== text) Object.assign($("#ready"), {textContent: text, className: `badge ${tone}`});
  $("main").classList.toggle("stale", Boolean(problem) || isSignedOut());
  $("#sign-in").hidden = !isSignedOut();
}

function repeat(load, seconds) {
  setTimeout(async () => {
    try {
      if (!document.hidden && !isSignedOut()) await load();
    } finally {
      repeat(load, seconds);
    }
  }, 1000 * seconds);
}

$("#sign-in").onsubmit = async event => {
  event.preventDefault();
  const {user, password} = event.target.elements;
  signIn(user.value, password.value);
  password.value = "";
  waitingSince = performance.now();
  await loadStatus();
  openView();
};
addEventListener("hashchange", openView);
openView();
setInterval(showHealth, 250);
loadStatus();
repeat(loadStatus, 1);
repeat(() => problem && checkSignIn(), 1);
repeat(() => view.refresh(), 3);
