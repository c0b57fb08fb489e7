// Which NAS is down, and what an operator can do about it.

import {$, badge, button, save} from "../lib/dom.js";
import {number, time, words} from "../lib/format.js";
import {begin} from "../lib/messages.js";
import {call, get} from "../lib/server.js";
import {table} from "../lib/table.js";

const MAX_ROWS = 200;
const TONES = {OPEN: "good", CONNECTING: "warn", REOPENING: "warn", CLOSING: "warn", SUSPECT: "bad", CLOSED: "bad"};

let traces = {};
let lastStatus;

async function act(host, name, done, work) {
  const tell = begin(`${name} ${host}…`);
  try {
    await work();
    tell("good", done);
  } catch (failure) {
    tell("bad", `${name} ${host} ${failure.status ? "has failed" : "has an unknown result"}: ${failure.message}`);
  }
  refresh();
}

function actionsOf({host, state}) {
  const post = route => call(route, {host}, "POST");
  const action = (label, name, done, work, tone) => button(label, () => act(host, name, done, work), tone);
  const disable = () => confirm(`Disable ${host}? Its users can't log in until it is enabled.`)
    && act(host, "Disabling", `Disabled ${host}`, () => post("disable"));
  async function download() {
    if (traces[host] === "RUNNING") await post("stop-trace");
    save(`${host}.pcap`, [await (await call("trace", {host})).blob()]);
  }
  return [
    traces[host] && action(traces[host] === "RUNNING" ? "Stop and download" : "Download", "Downloading the trace of",
      `Downloaded the trace of ${host}`, download),
    traces[host] !== "RUNNING" && action("Trace", "Tracing", `${host} is being traced`, () => post("start-trace")),
    state !== "DISABLED" && action("Reconnect", "Reconnecting", `A new connection with ${host} is asked for`, () => post("reconnect")),
    state === "DISABLED" ? action("Enable", "Enabling", `Enabled ${host}`, () => post("enable")) : button("Disable", disable, "bad"),
  ];
}

const fillPeers = table("#peers", [
  ["Host", peer => peer.host],
  ["State", peer => badge(words(peer.state), TONES[peer.state])],
  ["Since", peer => time(peer.since), "short"],
  ["Detail", peer => peer.reason ?? peer.address],
  ["Requests", peer => number(peer.received + peer.sent), "number"],
  ["Actions", actionsOf, "actions"],
], peer => peer.host);

const fillRadius = table("#radius", [
  ["Name", peer => peer.name],
  ["Role", peer => words(peer.role)],
  ["Address", peer => peer.address],
  ["Last packet", peer => time(peer.lastPacket) || "None yet", "short"],
  ["Drops", peer => number(peer.drops), "number"],
  ["Last drop", peer => peer.lastDrop],
], peer => `${peer.role} ${peer.name}`);

export const openCount = peers => `${number(peers.filter(peer => peer.state === "OPEN").length)} of ${number(peers.length)}`;

export function showStatus(status) {
  lastStatus = status;
  const text = $("#peer-search").value.trim().toLowerCase();
  const troubleFirst = status.peers.filter(peer => peer.host.includes(text))
    .sort((one, other) => (one.state === "OPEN") - (other.state === "OPEN"));
  const radius = status.radius.filter(peer => `${peer.name} ${peer.address}`.toLowerCase().includes(text));
  const cut = rows => rows.length > MAX_ROWS ? ` (${MAX_ROWS} are shown; search to find others)` : "";
  fillPeers(troubleFirst.slice(0, MAX_ROWS), "No peer to show", `${openCount(status.peers)} open${cut(troubleFirst)}`);
  fillRadius(radius.slice(0, MAX_ROWS), "No RADIUS client or server to show", cut(radius));
}

export async function refresh() {
  traces = Object.setPrototypeOf(await get("traces").catch(() => traces), null);
  if (lastStatus) showStatus(lastStatus);
}

export const open = refresh;
$("#peer-search").oninput = () => lastStatus && showStatus(lastStatus);
