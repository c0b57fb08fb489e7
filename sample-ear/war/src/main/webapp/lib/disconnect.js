// Disconnects a user, and follows the request until its result is known.

import {begin} from "./messages.js";
import {call, get} from "./server.js";

const WATCH_INTERVAL_MS = 2000;

/** The adapter asks a silent NAS for this long. */
const PATIENCE_MS = 3600000;

export async function disconnect(session, onChange) {
  const name = session.user ?? session.session;
  if (!confirm(`Disconnect ${name} at ${session.host}?`)) return;
  const tell = begin(`Disconnecting ${name}…`);
  try {
    await call("disconnect", {session: session.session}, "POST");
    tell("good", `Disconnected ${name}`);
  } catch ({outcome, status, message}) {
    if (outcome === "PENDING") {
      tell("warn waiting", `Disconnecting ${name} is pending. ${message}`);
      if (await hasEnded(session)) tell("good", `The session of ${name} has now ended`);
      else tell("bad", `${name} is still connected, an hour after the request`);
    } else if (outcome === "FAILED") {
      tell("bad", `Disconnecting ${name} was refused: ${message}`);
    } else if (outcome === "NO_SESSION") {
      tell("warn", `The session of ${name} is unknown here. It may have ended already.`);
    } else if (status === 401) {
      tell("bad", `${name} was not disconnected. ${message}`);
    } else {
      tell("warn", `It is unknown whether ${name} was disconnected: ${message}`);
    }
  }
  onChange();
}

async function hasEnded({session}) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end;) {
    await new Promise(resolve => setTimeout(resolve, WATCH_INTERVAL_MS));
    const found = await get("sessions", {search: session}).catch(() => undefined);
    if (found?.every(each => each.session !== session)) return true;
  }
  return false;
}
