// Tables. A column is [heading, the cell's content for an item, class].

import {$, button, element, save} from "./dom.js";
import {number} from "./format.js";
import {begin} from "./messages.js";
import {call, cursorOf, getPage} from "./server.js";

const EXPORT_PAGE_SIZE = 1000;
const MAX_EXPORT_PAGES = 100;

const textOf = item => JSON.stringify(item, (key, value) => typeof value === "bigint" ? String(value) : value);

/** Adds a table to a section, and returns the function that fills it. */
export function table(selector, columns, keyOf = textOf) {
  const body = element("tbody", "");
  const note = element("span", "note");
  const empty = element("p", "empty");
  const headings = columns.map(([heading, , className = ""]) => element("th", className, heading));
  $(`${selector} .title`).append(note);
  $(selector).append(element("table", "", element("thead", "", element("tr", "", ...headings)), body), empty);

  function cell([heading, contentOf, className = ""], item) {
    const made = element("td", className, ...[contentOf(item)].flat().filter(Boolean));
    made.dataset.label = heading;
    return made;
  }

  /** Rows and cells that haven't changed stay in place, with their focus and selection. */
  function rowOf(item, old) {
    const key = keyOf(item);
    const row = old.get(key) ?? Object.assign(element("tr", ""), {key});
    old.delete(key);
    columns.map(column => cell(column, item)).forEach((made, i) => {
      if (!row.cells[i]) row.append(made);
      else if (!row.cells[i].isEqualNode(made)) row.cells[i].replaceWith(made);
    });
    return row;
  }

  return (items, whenEmpty, noteText = "") => {
    const old = new Map([...body.rows].map(row => [row.key, row]));
    const rows = items.map(item => rowOf(item, old));
    const wanted = new Set(rows);
    [...body.rows].filter(row => !wanted.has(row)).forEach(row => row.remove());
    rows.forEach((row, i) => body.rows[i] === row || body.insertBefore(row, body.rows[i] ?? null));
    note.textContent = noteText;
    empty.textContent = items.length ? "" : whenEmpty;
  };
}

/** A table of a route's pages. Its open(query) shows the first page, and refresh() loads the present one again. */
export function pagedTable(selector, route, columns, {whenEmpty, limit = 50, noteOf = () => "", isPaged = true}) {
  const fill = table(selector, columns);
  let query, next, lastLoad;
  let cursors = [];
  const turn = change => () => {
    change();
    next = undefined;
    refresh();
  };
  const previousButton = button("Previous", turn(() => cursors.pop()));
  const nextButton = button("Next", turn(() => next && cursors.push(next)));
  if (isPaged) $(`${selector} .title`).append(previousButton, nextButton, button("Export CSV", () => exportCsv(route, query)));

  /** Of several loads at once, only the last one shows. */
  async function refresh() {
    const load = lastLoad = getPage(route, {...query, limit, after: cursors.at(-1)});
    const page = await load.catch(failure => ({failure}));
    if (load !== lastLoad) return;
    $(`${selector} table`).classList.toggle("stale", Boolean(page.failure));
    if (page.failure) {
      $(`${selector} .note`).textContent = page.failure.message;
      return;
    }
    next = page.next;
    previousButton.disabled = !cursors.length;
    nextButton.disabled = !next;
    fill(page.items, whenEmpty, cursors.length ? `Page ${cursors.length + 1}` : noteOf(page.items));
  }

  function open(wanted) {
    if (textOf(wanted) !== textOf(query)) fill([], "Loading");
    query = wanted;
    cursors = [];
    return refresh();
  }

  return {open, refresh};
}

async function exportCsv(route, query) {
  const name = `${route}.csv`;
  const tell = begin(`Exporting ${name}…`);
  try {
    // The byte order mark tells a spreadsheet that the file is UTF-8.
    const parts = ["\ufeff"];
    let after;
    do {
      const response = await call(route, {...query, format: "csv", limit: EXPORT_PAGE_SIZE, after});
      const text = await response.text();
      parts.push(after ? text.slice(text.indexOf("\n") + 1) : text);
      after = cursorOf(response);
    } while (after && parts.length <= MAX_EXPORT_PAGES);
    save(name, parts);
    if (after) tell("warn", `${name} has only the first ${number(EXPORT_PAGE_SIZE * MAX_EXPORT_PAGES)} rows`);
    else tell("good", `Exported ${name}`);
  } catch (failure) {
    tell("bad", `${name} was not exported: ${failure.message}`);
  }
}
