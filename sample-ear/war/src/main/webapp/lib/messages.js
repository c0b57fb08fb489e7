// What has become of the operator's actions.

import {$, element} from "./dom.js";

/**
 * Shows that an action has begun, and returns the function that tells how it goes on. The results of earlier actions
 * are taken away, so that none is mistaken for this one's. Actions that are still under way stay.
 */
export function begin(text) {
  document.querySelectorAll("#messages p:not(.waiting)").forEach(message => message.remove());
  const message = element("p", "waiting", text);
  $("#messages").append(message);
  return (className, textContent) => Object.assign(message, {className, textContent});
}
