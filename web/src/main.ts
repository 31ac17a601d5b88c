// Ties the page's buttons and keys to the session.

import * as board from "./board";
import { around, byId, make, onClick } from "./dom";
import { Field } from "./field";
import * as log from "./log";
import { followSettings } from "./looks";
import type { Bytes, Key, Standing } from "./protocol";
import { Session } from "./session";
import { recall, type Saved } from "./storage";
import { download, fromBytes, linkTo, read, scriptIn } from "./travel";

/** The keys of a lesson or a presentation that an empty field can spare, and the others. */
const KEYS_IN_FIELD: Record<string, Key> = {
  Enter: "next",
  " ": "next",
  ArrowRight: "next",
  PageDown: "next",
  ArrowLeft: "back",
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
/** That of the last tab, or the one that this tab has left. */
let earlier = recall("localStorage", "session");
const session = new Session(showStanding);
const field = new Field({
  enter: enterTyped,
  assist: (before, after) => session.ask({ do: "assist", before, after }),
});
Object.assign(window, { hopau: { run: (script: unknown) => session.run(String(script)) } });

function showStanding({ status, suggestion, place, examples, course, script }: Standing): void {
  const wasInBar = byId("talk").contains(document.activeElement);
  document.body.classList.toggle("presenting", place !== null);
  byId("talk").hidden = place === null;
  if (place) {
    byId("beat").textContent = `${place.beat} / ${place.last}`;
    byId("beats", HTMLProgressElement).value = place.beat / Math.max(1, place.last);
  } else if (wasInBar) {
    field.focus();
  }
  byId("status").textContent = status;
  for (const list of document.querySelectorAll(".examples")) list.innerHTML = examples;
  for (const list of document.querySelectorAll(".course")) list.innerHTML = course;
  byId("script-name").textContent = script ?? "this session";
  for (const button of document.querySelectorAll<HTMLElement>("[data-do=go-on]"))
    button.hidden = earlier === null;
  field.suggest(suggestion);
}

/** The lines of a command that is not finished, while they are out of the field. */
let unfinished = "";
let entered = 0;

function enterTyped(line: string): void {
  const turn = ++entered;
  document.body.dataset.view = "prompt";
  session.afterActs(async (ask) => {
    const text = unfinished + line;
    unfinished = "";
    if (text.trim() === "") {
      if (session.standing?.place) await session.perform(ask, { do: "key", key: "next" });
    } else if (await session.perform(ask, { do: "enter", text })) {
      field.remember(text.trimEnd());
    } else if (turn === entered) {
      field.prepend(`${text}\n`);
    } else {
      unfinished = `${text}\n`;
    }
  });
}

function closeDialogs(): void {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
}

onClick("command", (text, element) => {
  if (board.isStale(element)) return;
  closeDialogs();
  if (!element.closest("#board")) field.focus();
  if (element.closest("#now")) byId("board").scrollTop = 0;
  if (element.matches(".card")) document.body.dataset.view = "board";
  field.remember(text);
  session.act({ do: "enter", text });
});

onClick("select", (selection, element) => {
  if (board.isStale(element)) return;
  void session.ask({ do: "select", selection }).then((parts) => {
    if (!parts || !session.isIdle) return;
    board.fill(parts);
    const outcome = document.querySelectorAll(".preview > span");
    byId("announcer").textContent = Array.from(outcome, (part) => part.textContent).join(", ");
  });
});

onClick("press", (key) => {
  session.act({ do: "key", key: key as Key });
});

addEventListener(
  "keydown",
  (event) => {
    const { key, ctrlKey, altKey, metaKey, shiftKey, target } = event;
    if (document.querySelector("dialog[open]")) return;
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
    if (session.standing?.place && meaning) {
      event.preventDefault();
      session.act({ do: "key", key: meaning });
    } else if (key === "/" && !isInField) {
      event.preventDefault();
      field.input.focus();
    }
  },
  { capture: true },
);

// Files and links.

/** Runs what may be refused, and says why if it is. */
function attempt(job: () => Promise<void>): void {
  job().catch((error: unknown) => {
    log.refuse(error instanceof Error ? error.message : String(error));
  });
}

/** Of several files the first is opened, and it can load the others. */
function open(files: [name: string, bytes: Bytes][]): void {
  for (const [name, bytes] of files.toReversed()) session.act({ do: "put", name, bytes });
  for (const [name] of files.slice(0, 1)) session.act({ do: "open", name });
  field.focus();
}

function openFiles(files: FileList | null | undefined): void {
  const chosen = [...(files ?? [])];
  attempt(async () => {
    open(
      await Promise.all(
        chosen.map(async (file): Promise<[string, Bytes]> => [file.name, await read(file)]),
      ),
    );
  });
}

/** The fragment is taken off the address, so that a reload does not open it over later work. */
function openLink(): void {
  attempt(async () => {
    const bytes = await scriptIn(location.hash);
    if (bytes === null) return;
    history.replaceState(null, "", location.href.replace(/#.*/s, ""));
    open([["link.hopau", bytes]]);
  });
}

/** A file of the page, or else the session's script. */
async function contentOf(name: string | null): Promise<BlobPart> {
  if (name === null) return (await session.ask({ do: "script" }))?.text ?? "";
  const bytes = (await session.ask({ do: "file", name }))?.bytes;
  if (typeof bytes !== "string") throw new Error(`the page no longer has ${name}`);
  return fromBytes(bytes);
}

function copyLink(name: string | null): void {
  attempt(async () => {
    const link = make("a", "", `link to ${name ?? "the session"}`);
    link.href = await linkTo(await contentOf(name));
    link.target = "_blank";
    const isCopied = await Promise.resolve(link.href)
      .then((text) => navigator.clipboard.writeText(text))
      .then(
        () => true,
        () => false,
      );
    const where =
      location.protocol === "file:"
        ? " It leads to this file, so others need the page on a host."
        : "";
    log.say(isCopied ? "Copied a " : "Copy this ", link, `.${where}`);
    document.body.dataset.view = "prompt";
  });
}

const picker = byId("picker", HTMLInputElement);
picker.addEventListener("change", () => {
  openFiles(picker.files);
  picker.value = "";
});
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
for (const type of ["dragleave", "drop"])
  addEventListener(type, () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openFiles(event.dataTransfer.files);
});
addEventListener("hashchange", openLink);
addEventListener("beforeunload", (event) => {
  if (!session.isKept) event.preventDefault();
});

const script = (): string | null => session.standing?.script ?? null;

function present(name: string | null): void {
  if (name === null && session.standing?.isBlank) {
    log.say("There is nothing to present yet. Open a script, or make a derivation first.");
  } else {
    session.act({ do: "present", name });
  }
  field.focus();
}

function exchange(saved: Saved | null): void {
  earlier = session.standing?.isBlank === false ? session.saved : saved ? null : earlier;
  session.stop();
  session.replace(saved);
  field.focus();
}

const BUTTONS: Record<string, () => void> = {
  stop: () => {
    session.stop();
  },
  open: () => {
    picker.click();
  },
  link: () => {
    copyLink(null);
  },
  "link-script": () => {
    copyLink(script());
  },
  present: () => {
    present(script());
  },
  "go-on": () => exchange(earlier),
  new: () => exchange(null),
  close: closeDialogs,
};

onClick("do", (name) => {
  closeDialogs();
  BUTTONS[name]?.();
});
onClick("present", present);
onClick("file", (name) => {
  attempt(async () => {
    download(name, await contentOf(name));
  });
});
onClick("document", (extension, element) => {
  closeDialogs();
  void session.work({
    do: "document",
    name: script(),
    extension,
    withSolutions: "solutions" in element.dataset,
  });
});
onClick("dialog", (id) => {
  byId(id, HTMLDialogElement).showModal();
});
onClick("show", (view) => {
  document.body.dataset.view = view;
});
addEventListener("click", (event) => {
  if (event.target instanceof HTMLDialogElement) event.target.close();
});

field.focus();
openLink();
