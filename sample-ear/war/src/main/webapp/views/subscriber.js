// All that is known of one user.

import {$, badge, bindForm, element, sessionLink} from "../lib/dom.js";
import {duration, number, time, words} from "../lib/format.js";
import {get} from "../lib/server.js";
import {pagedTable} from "../lib/table.js";
import {LOGIN_COLUMNS} from "./logins.js";
import {USAGE_COLUMNS} from "./records.js";
import {sessionColumns} from "./sessions.js";

const PAGE_SIZE = 10;
const withoutUser = columns => columns.filter(([heading]) => heading !== "User");

const sessions = pagedTable("#user-sessions", "sessions", withoutUser(sessionColumns(refresh)),
  {whenEmpty: "Not online", limit: PAGE_SIZE});
const logins = pagedTable("#user-logins", "logins", withoutUser(LOGIN_COLUMNS),
  {whenEmpty: "No recent login", limit: PAGE_SIZE});
const usage = pagedTable("#usage", "usage", [
  ["Session-Id", session => sessionLink(session.session), "id"],
  ["NAS", session => session.host],
  ["First record", session => time(session.firstRecord), "short"],
  ["Last record", session => time(session.lastRecord), "short"],
  ...USAGE_COLUMNS,
  ["End", session => session.stopped ? words(session.cause ?? "STOPPED") : badge("No Stop yet")],
], {whenEmpty: "No records in this period", limit: PAGE_SIZE});

const fillForm = bindForm($("#subscriber"), "subscriber");
let shown;

/** The start of a day in the browser's time zone. */
function midnight(day, daysLater) {
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return date.toJSON() ?? undefined;
}

/** A prepaid account is named by a telephone number, which may be a user name's first part. */
async function balanceOf(user) {
  const subscriber = user.match(/^(\+?\d{1,63})(@|$)/)?.[1];
  const account = subscriber && await get("balance", {subscriber})
    .catch(failure => failure.status === 404 ? undefined : Promise.reject(failure));
  return account ? [["Prepaid balance", `${number(account.balance)} octets`], ["Reserved", `${number(account.reserved)} octets`]] : [];
}

async function figuresOf(query) {
  const [totals, balance] = await Promise.all([get("totals", query), balanceOf(query.user)]);
  return [
    [totals.partial ? "Newest sessions only; choose a shorter period" : "Sessions", number(totals.sessions)],
    ...USAGE_COLUMNS.map(([name, valueOf]) => [name, valueOf(totals)]),
    ...balance,
  ];
}

async function loadTotals() {
  const query = shown;
  const figures = await figuresOf(query).catch(failure => [["Totals", failure.message]]);
  const made = figures.map(([name, value]) => element("div", "", element("dt", "", name), element("dd", "", value)));
  if (query === shown && figures.flat().join("") !== $("#totals").textContent) $("#totals").replaceChildren(...made);
}

export function open(query) {
  const {user, from, to} = query;
  fillForm(query);
  $("#totals").replaceChildren();
  for (const section of document.querySelectorAll("[data-view=subscriber] section")) section.hidden = !user;
  shown = user ? {user, from: from && midnight(from, 0), to: to && midnight(to, 1)} : undefined;
  if (!shown) return;
  sessions.open({user});
  logins.open({user});
  usage.open(shown);
  loadTotals();
}

export async function refresh() {
  if (shown) await Promise.all([sessions.refresh(), logins.refresh(), usage.refresh(), loadTotals()]);
}
