// The node's live figures.

import {$, badge} from "../lib/dom.js";
import {isServed, millis, number, resultName, time} from "../lib/format.js";
import {get} from "../lib/server.js";
import {pagedTable, table} from "../lib/table.js";
import {LOGIN_COLUMNS} from "./logins.js";
import {openCount} from "./peers.js";

const CHART_SECONDS = 120;

const refusals = pagedTable("#refusals", "logins", LOGIN_COLUMNS, {whenEmpty: "No recent refusal", limit: 5, isPaged: false});
const fillResults = table("#results", [
  ["Result", row => badge(resultName(row.result), isServed(row.result) ? "good" : "bad")],
  ["Last 2 min", row => number(row.recent), "number"],
  ["Since the start", row => number(row.count), "number"],
], row => row.result);

let intervals = [];

/** How many seconds from the chart's left edge the pointer or the keyboard has chosen. */
let chosen;

const sum = numbers => numbers.reduce((total, each) => total + each, 0);
const xOf = interval => CHART_SECONDS - (Date.parse(intervals.at(-1).time) - Date.parse(interval.time)) / 1000;
const rateOf = ({results, seconds}, served) =>
  sum(Object.keys(results).filter(result => isServed(result) === served).map(result => results[result])) / seconds;

function drawChart() {
  const peak = Math.max(2, ...intervals.flatMap(interval => [rateOf(interval, true), rateOf(interval, false)]));
  const top = [1, 2, 3, 4, 6, 8, 10].map(step => step * 10 ** Math.floor(Math.log10(peak))).find(step => step >= peak);
  $("#scale").children[0].textContent = number(top);
  $("#scale").children[1].textContent = number(top / 2);
  const line = served => intervals.map(interval => `${xOf(interval)},${100 - 100 * rateOf(interval, served) / top}`).join(" ");
  const now = intervals.at(-1);
  $("#served").setAttribute("points", line(true));
  $("#served-area").setAttribute("points", now ? `${xOf(intervals[0])},100 ${line(true)} ${CHART_SECONDS},100` : "");
  $("#refused").setAttribute("points", line(false));
  $("#rate").textContent = now ? number(rateOf(now, true) + rateOf(now, false)) : "–";
  choose(chosen);
}

function choose(x) {
  chosen = x;
  const distance = interval => Math.abs(xOf(interval) - x);
  const nearest = x === undefined ? undefined : intervals.toSorted((one, other) => distance(one) - distance(other))[0];
  $("#cursor").setAttribute("d", nearest ? `M${xOf(nearest)} 0V100` : "");
  $("#reading").textContent = !nearest ? "" : [
    `${time(nearest.time)}: ${number(rateOf(nearest, true))} served, ${number(rateOf(nearest, false))} refused per second`,
    ...Object.entries(nearest.results).map(([result, count]) => `${number(count)} × ${resultName(result)}`),
  ].join(" · ");
}

export async function showStatus(status) {
  const inbound = status.answers.filter(answers => answers.direction === "INBOUND");
  const countOf = matches => sum(inbound.filter(({result}) => matches(result)).map(({count}) => count));
  $("#p50").textContent = millis(status.latencyMs.p50);
  $("#p99").textContent = millis(status.latencyMs.p99);
  $("#session-count").textContent = number(status.sessions) || "–";
  $("#served-count").textContent = number(countOf(isServed));
  $("#refused-count").textContent = number(countOf(result => !isServed(result)));
  $("#peer-count").textContent = openCount(status.peers);

  intervals = await get("traffic").catch(() => intervals);
  drawChart();
  const results = [...new Set(inbound.map(({result}) => result))].sort((one, other) => one - other);
  fillResults(results.map(result => ({
    result,
    recent: sum(intervals.map(interval => interval.results[result] ?? 0)),
    count: countOf(each => each === result),
  })), "No request has come yet");
}

export const open = () => refusals.open({refused: true});
export const refresh = refusals.refresh;

const chart = $("#chart");
chart.onpointermove = ({clientX}) => {
  const {left, width} = chart.getBoundingClientRect();
  choose(CHART_SECONDS * (clientX - left) / width);
};
chart.onpointerleave = chart.onblur = () => choose(undefined);
chart.onfocus = () => choose(chosen ?? CHART_SECONDS);
chart.onkeydown = ({key}) => {
  const step = {ArrowLeft: -1, ArrowRight: 1}[key];
  if (step) choose(Math.max(0, Math.min(CHART_SECONDS, (chosen ?? CHART_SECONDS) + step)));
};
