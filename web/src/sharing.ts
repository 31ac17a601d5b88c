// Files and links on their way in, and documents, talks and links on their way out.

import { button, byId, closeDialogs, make, onClick } from "./dom";
import * as log from "./log";
import type { Opened, Share, Standing } from "./protocol";
import type { Session } from "./session";
import { copy, download, fromBytes, linkTo, read, scriptIn } from "./travel";

/** Runs what may be refused, and says why if it is. */
function attempt(job: () => Promise<void>): void {
  job().catch((error: unknown) => {
    log.refuse(error instanceof Error ? error.message : String(error));
  });
}

const ofFile = byId("of-file", HTMLInputElement);

/** The file that the session began with stands for it, until another problem is posed. */
export function offerScript({ script, isPastScript }: Standing): void {
  const state = JSON.stringify([script, isPastScript]);
  if (ofFile.dataset.state === state) return;
  ofFile.dataset.state = state;
  byId("script-name").textContent = script;
  byId("source").hidden = script === null;
  (script === null || isPastScript ? byId("of-session", HTMLInputElement) : ofFile).checked = true;
}

/** The file that sheets and talks are made of, or null for the session. */
function chosenScript(): string | null {
  return ofFile.checked ? byId("script-name").textContent : null;
}

const SHARED: Record<Share, string> = {
  problem: "the problem, without its steps",
  steps: "the problem, with its steps",
  sheet: "the sheet, without its solutions",
  all: "the whole script, with its solutions",
};

function copyLink(session: Session, what: Share): void {
  const address = session.work({ do: "share", what, name: chosenScript() }).then((shared) => {
    if (typeof shared?.bytes !== "string") throw new Error(shared?.refusal ?? "there is no link");
    return linkTo(fromBytes(shared.bytes));
  });
  const copied = copy(address);
  attempt(async () => {
    const link = make("a", "", `link to ${SHARED[what]}`);
    link.href = await address;
    link.target = "_blank";
    const where =
      location.protocol === "file:"
        ? " It leads to this file, so others need the page on a host. "
        : " ";
    const more =
      what === "problem" ? [button("plain", "share", "steps", "Copy one with the steps")] : [];
    log.say((await copied) ? "Copied a " : "Copy this ", link, `.${where}`, ...more);
    document.body.dataset.view = "prompt";
  });
}

/** `done` is called when the user is to go on at the prompt. */
export function connect(session: Session, done: () => void): void {
  const open = (files: Opened[]): void => {
    if (files.length > 0) session.act({ do: "files", files });
    done();
  };
  const openFiles = (files: FileList | null | undefined): void => {
    const reading = Array.from(files ?? [], async (file) => ({
      name: file.name,
      bytes: await read(file),
    }));
    attempt(async () => open(await Promise.all(reading)));
  };
  // The fragment is taken off the address, so that a reload does not open it again.
  const openLink = (): void => {
    const script = scriptIn(location.hash);
    if (script === null) return;
    history.replaceState(null, "", location.href.replace(/#.*/s, ""));
    attempt(async () => open([{ name: "link.hopau", bytes: await script }]));
  };

  const picker = byId("picker", HTMLInputElement);
  byId("open").addEventListener("click", () => picker.click());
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
  openLink();

  onClick("share", (what) => {
    closeDialogs();
    copyLink(session, what as Share);
  });
  onClick("present", (name) => {
    closeDialogs();
    session.act({ do: "present", name: name || chosenScript() });
    done();
  });
  onClick("file", (name) => {
    attempt(async () => {
      const bytes = (await session.ask({ do: "file", name }))?.bytes;
      if (typeof bytes !== "string") throw new Error(`the page no longer has ${name}`);
      download(name, fromBytes(bytes));
    });
  });
  onClick("document", (extension, element) => {
    closeDialogs();
    const withSolutions = "solutions" in element.dataset;
    void session.work({ do: "document", name: chosenScript(), extension, withSolutions });
  });
}
