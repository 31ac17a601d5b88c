// The list of sessions, in the log and in its dialog.

import { byId, button, make } from "./dom";
import * as log from "./log";
import { all, type Listed } from "./slots";

const DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function title({ problem, origin }: Listed): string {
  return problem ?? origin ?? "No problem yet";
}

function row(session: Listed, current: string): HTMLElement {
  const { id, date, origin, problem, isLasting } = session;
  const facts = [
    date === null ? "from an earlier version of the page" : DATE.format(date),
    problem === null ? null : origin,
    id === current ? "open in this tab" : null,
    isLasting ? null : "kept only until this tab is closed",
  ];
  const open = button("session", "session", id);
  open.append(
    make("span", "math", title(session)),
    " ",
    make("span", "advice", facts.filter(Boolean).join(" · ")),
  );
  return make("li", "", open);
}

function list(rows: HTMLElement[]): HTMLElement {
  return rows.length > 0
    ? make("ul", "sessions", ...rows)
    : make("p", "remark", "The browser has kept no session yet.");
}

/** The reply to `sessions`. */
export function addToLog(current: string): void {
  log.add(list(all().map((session) => row(session, current))).outerHTML);
}

export function fillDialog(current: string): void {
  const rows = all().map((session) => {
    const item = row(session, current);
    item.append(
      button("plain", "download-session", session.id, "Download"),
      button("plain", "delete-session", session.id, "Delete"),
    );
    return item;
  });
  byId("kept").replaceChildren(list(rows));
}

/** Says where the session is that has been left. */
export function sayWhere(left: Listed): void {
  log.say(
    "This is a session of its own. The last one, ",
    make("span", "math", title(left)),
    ", is kept under Sessions. ",
    button("plain", "session", left.id, "Go back to it"),
  );
}
