// Accounting records: the latest, a user's, or a session's.

import {$, badge, bindForm, sessionLink, userLink} from "../lib/dom.js";
import {duration, number, time, words} from "../lib/format.js";
import {pagedTable} from "../lib/table.js";

export const USAGE_COLUMNS = [
  ["Duration", usage => duration(usage.seconds), "number"],
  ["Octets in", usage => number(usage.inputOctets), "number"],
  ["Octets out", usage => number(usage.outputOctets), "number"],
];

const list = pagedTable("#records", "records", [
  ["Received", record => time(record.received), "short"],
  ["User", record => userLink(record.user)],
  ["Session-Id", record => sessionLink(record.session), "id"],
  ["Type", ({type}) => badge(words(type.replace("_RECORD", "")), type === "START_RECORD" ? "good" : "")],
  ...USAGE_COLUMNS,
  ["Cause", record => words(record.cause)],
], {whenEmpty: "No records"});

const fillForm = bindForm($("#records form"), "records");

export function open(query) {
  fillForm(query);
  list.open({user: query.user, session: query.session, order: "newest"});
}

export const refresh = list.refresh;
