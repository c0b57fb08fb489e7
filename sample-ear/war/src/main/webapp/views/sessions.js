// Who is online.

import {disconnect} from "../lib/disconnect.js";
import {$, afterTyping, button, sessionLink, userLink} from "../lib/dom.js";
import {time} from "../lib/format.js";
import {pagedTable} from "../lib/table.js";

export const sessionColumns = onChange => [
  ["User", session => userLink(session.user)],
  ["Session-Id", session => sessionLink(session.session), "id"],
  ["NAS", session => session.host],
  ["Address", session => session.addresses?.join(" ")],
  ["Started", session => time(session.started), "short"],
  ["Expires", session => time(session.expires), "short"],
  ["Action", session => button("Disconnect", () => disconnect(session, onChange), "bad"), "actions"],
];

const list = pagedTable("#sessions", "sessions", sessionColumns(() => list.refresh()), {
  whenEmpty: "No session matches",
  noteOf: sessions => sessions.length < 100 ? "" : "The newest 100; search to find others",
  isPaged: false,
});

export const open = () => list.open({search: $("#search").value});
export const refresh = list.refresh;
afterTyping($("#search"), open);
