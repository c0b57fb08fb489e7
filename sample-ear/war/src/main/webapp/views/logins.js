// Who has logged in, and why the others could not.

import {$, afterTyping, badge, userLink} from "../lib/dom.js";
import {time} from "../lib/format.js";
import {pagedTable} from "../lib/table.js";

function resultOf({result, reason}) {
  if (!reason) return badge("Accepted", "good");
  return badge(result ? `Refused ${result}` : "Dropped", "bad");
}

export const LOGIN_COLUMNS = [
  ["Time", login => time(login.time), "short"],
  ["User", login => userLink(login.user)],
  ["NAS", login => login.host],
  ["Method", login => login.method === "NONE" ? "" : login.method, "short"],
  ["Result", resultOf],
  ["Reason", login => login.reason, "reason"],
];

const list = pagedTable("#logins", "logins", LOGIN_COLUMNS, {whenEmpty: "No recent login matches"});

export const open = () => list.open({search: $("#login-search").value, refused: $("#only-refused").checked});
export const refresh = list.refresh;
afterTyping($("#login-search"), open);
$("#only-refused").onchange = open;
