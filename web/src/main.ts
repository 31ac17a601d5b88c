// Ties the page's buttons and keys to the session.

import * as board from "./board";
import { around, byId, closeDialogs, make, onClick } from "./dom";
import { Field } from "./field";
import * as listing from "./listing";
import { followKeyboard, followSettings } from "./looks";
import { enlarge } from "./panes";
import type { Key, Standing } from "./protocol";
import { Session } from "./session";
import * as sharing from "./sharing";
import * as slots from "./slots";
import { download } from "./travel";
import { onStep } from "./writing";

/** The keys of a lesson or a presentation that an empty field can spare, and the others. */
const KEYS_IN_FIELD: Record<string, Key> = {
  Enter: "next",
  " ": "next",
  ArrowRight: "next",
  ArrowDown: "next",
  PageDown: "next",
  ArrowLeft: "back",
  ArrowUp: "back",
  PageUp: "back",
  Escape: "pause",
};
const KEYS: Record<string, Key> = {
  ...KEYS_IN_FIELD,
  n: "next",
  b: "back",
  Backspace: "back",
  p: "pause",
  q: "end",
};

followSettings();
followKeyboard();
const session = new Session(showStanding);
const field = new Field({
  enter: enterTyped,
  assist: (before, after) => session.ask({ do: "assist", before, after }),
});
Object.assign(window, { hopau: { run: (script: unknown) => session.run(String(script)) } });

function showStanding(standing: Standing): void {
  const { status, suggestion, place, paused, course, isBlank } = standing;
  const wasInBar = document.activeElement?.closest("#talk, #paused");
  document.body.classList.toggle("presenting", place !== null);
  byId("talk").hidden = place === null;
  byId("paused").hidden = paused === null;
  byId("paused-what").textContent = `The ${paused ?? ""} is paused.`;
  if (place) {
    byId("beat").textContent = `${place.beat} / ${place.last}`;
    byId("beats", HTMLProgressElement).value = place.beat / Math.max(1, place.last);
  }
  if (wasInBar instanceof HTMLElement && wasInBar.hidden) field.focus();
  byId("status").textContent = status;
  for (const list of document.querySelectorAll(".course")) list.innerHTML = course;
  if (isBlank) offerEarlier();
  sharing.offerScript(standing);
  field.suggest(suggestion);
}

/** On the welcome screen. */
function offerEarlier(): void {
  const [last] = slots.all();
  byId("go-on").hidden = last === undefined;
  byId("go-on").dataset.session = last?.id;
}

/** The lines of a command that is not finished, while they are out of the field. */
let unfinished = "";
let entered = 0;

function enterTyped(line: string): void {
  const turn = ++entered;
  document.body.dataset.view = "prompt";
  const waiting = make("li", "", line);
  if (session.isWorking && line.trim() !== "") byId("waiting").append(waiting);
  session.afterActs(async (ask) => {
    const text = unfinished + line;
    unfinished = "";
    waiting.remove();
    if (text.trim() === "") {
      if (session.standing?.place) await session.perform(ask, { do: "key", key: "next" });
    } else if (await session.perform(ask, { do: "enter", text })) {
      field.remember(text.trimEnd());
    } else if (turn === entered) {
      field.goOn(text);
    } else {
      unfinished = `${text}\n`;
    }
  });
}

onClick("command", (text, element, clicks) => {
  if (board.isStale(element) || board.isEcho(element, clicks)) return;
  closeDialogs();
  if (!element.closest("#board")) field.focus();
  if (element.closest("#now")) byId("board").scrollTop = 0;
  if (element.dataset.origin === "Example") document.body.dataset.view = "board";
  field.remember(text);
  const { origin, until } = element.dataset;
  session.act({
    do: "enter",
    text,
    origin,
    until: until === undefined ? undefined : Number(until),
  });
});

onStep((text) => {
  if (!session.isIdle) return;
  field.remember(text);
  session.act({ do: "enter", text });
});

for (const kind of ["select", "alternatives"] as const) {
  onClick(kind, (selection, element) => {
    if (board.isStale(element)) return;
    void session.ask({ do: kind, selection }).then((parts) => {
      if (!parts || !session.isIdle) return;
      board.fill(parts);
      const outcome = document.querySelectorAll(
        kind === "select" ? ".preview > span" : ".answer header > .math",
      );
      byId("announcer").textContent = Array.from(outcome, (part) => part.textContent).join(", ");
    });
  });
}

onClick("unfold", (_, element) => {
  if (board.isStale(element)) return;
  void session.work({ do: "unfold" }).then((parts) => {
    if (parts && session.isIdle) board.unfold(parts);
  });
});

onClick("press", (key) => session.act({ do: "key", key: key as Key }));

addEventListener(
  "keydown",
  (event) => {
    const { key, ctrlKey, altKey, metaKey, shiftKey, target } = event;
    if (document.querySelector("dialog[open]") || around(event, "input, select")) return;
    const hasSelection =
      getSelection()?.isCollapsed === false ||
      field.input.selectionStart < field.input.selectionEnd;
    if (session.isWorking && (key === "Escape" || (key === "c" && ctrlKey && !hasSelection))) {
      session.stop();
      return;
    }
    if (ctrlKey || altKey || metaKey || shiftKey) return;
    const isInField = target === field.input;
    const isPress = around(event, "button, a") !== null && (key === "Enter" || key === " ");
    const meaning = isInField ? field.isEmpty && KEYS_IN_FIELD[key] : !isPress && KEYS[key];
    if (key === "Escape" && "whole" in document.body.dataset) {
      enlarge();
    } else if (session.standing?.place && meaning) {
      event.preventDefault();
      session.act({ do: "key", key: meaning });
    } else if (key === "/" && !isInField) {
      event.preventDefault();
      field.input.focus();
    }
  },
  { capture: true },
);

function switchTo(id?: string): void {
  closeDialogs();
  session.switchTo(id);
  field.focus();
}

const BUTTONS: Record<string, () => void> = {
  stop: () => session.stop(),
  new: () => switchTo(),
  shrink: () => enlarge(),
  close: closeDialogs,
};

onClick("do", (name) => BUTTONS[name]?.());
onClick("session", switchTo);
onClick("download-session", (id) => download("session.hopau", slots.find(id)?.kept.script ?? ""));
onClick("delete-session", (id) => {
  const doomed = slots.find(id);
  if (doomed && !confirm(`Delete this session for good?\n\n${listing.title(doomed)}`)) return;
  session.delete(id, () => {
    listing.fillDialog(session.id);
    offerEarlier();
  });
});
onClick("dialog", (id) => {
  if (id === "sessions") listing.fillDialog(session.id);
  byId(id, HTMLDialogElement).showModal();
});
onClick("show", (view) => {
  document.body.dataset.view = view;
});
addEventListener("click", (event) => {
  if (event.target instanceof HTMLDialogElement) event.target.close();
  // The mouse leaves the focus on a button, such as Back, where it would take the Enter of a talk.
  const pressed = around(event, "#talk button, #lens button, #board button");
  if (pressed && event.detail > 0 && session.standing?.place) field.focus();
});
addEventListener("storage", () => {
  if (session.standing?.isBlank) offerEarlier();
});
addEventListener("beforeunload", (event) => {
  if (!slots.areAllLasting()) event.preventDefault();
});

sharing.connect(session, () => field.focus());
field.focus();
