// The log of commands and replies.

import { byId, make } from "./dom";
import { type Html, surplus } from "./protocol";

const log = byId("log");
const scroller = byId("scroller");

/** The HTML of each child of the log. */
let blocks: Html[] = [];

let changed = (): void => undefined;

/** Calls `listener` whenever a block comes or goes, but not when the whole log is replaced. */
export function onChange(listener: () => void): void {
  changed = listener;
}

export function all(): Html[] {
  return blocks;
}

export function add(block: Html): void {
  blocks.push(block);
  log.insertAdjacentHTML("beforeend", block);
  for (let gone = blocks.splice(0, surplus(blocks)).length; gone > 0; gone--)
    log.firstChild?.remove();
  const added = log.lastElementChild;
  if (added?.matches(".command")) byId("ticker").innerHTML = added.innerHTML;
  document.body.classList.add("begun");
  changed();
}

export function replace(all: Html[]): void {
  blocks = [...all];
  log.innerHTML = blocks.join("");
  document.body.classList.toggle("begun", blocks.length > 0);
  byId("ticker").replaceChildren();
  scroller.scrollTop = blocks.length > 0 ? scroller.scrollHeight : 0;
}

/** A word from the page itself. */
export function say(...content: (Node | string)[]): void {
  add(make("p", "remark", ...content).outerHTML);
  scroller.scrollTop = scroller.scrollHeight;
}

export function refuse(cause: string, isStop = false): void {
  const word = isStop ? make("b", "bound", "stopped: ") : make("b", "bad", "error: ");
  add(make("pre", "reply failure", word, cause).outerHTML);
  scroller.scrollTop = scroller.scrollHeight;
  document.body.dataset.view = "prompt";
}

/** Takes a beat of a presentation away, with all that has followed it. */
export function rewind(beat: number): void {
  const children = [...log.children];
  const start = children.findLastIndex((child) => child.matches(`[data-beat="${beat}"]`));
  if (start < 0) return;
  blocks.length = start;
  for (const child of children.slice(start)) child.remove();
  changed();
}

/** Scrolls to the end, but not past the beginning of the last block that fits the selector. */
export function reveal(selector: string): void {
  scroller.scrollTop = scroller.scrollHeight;
  const start = [...log.children].findLast((child) => child.matches(selector));
  const above =
    scroller.getBoundingClientRect().top + 8 - (start?.getBoundingClientRect().top ?? Infinity);
  if (above > 0) scroller.scrollTop -= above;
}

/** The command that has had no reply yet. */
export function runningCommand(): string | null {
  return log.querySelector(":scope > .command:last-child")?.textContent ?? null;
}

/** The reason alone, if the log ends in the failure of a command with this word. */
export function refusalOf(word: string): string {
  const last = log.lastElementChild;
  if (!endsInFailure() || !last?.previousElementSibling?.textContent.startsWith(word)) return "";
  return last.textContent
    .replace(/^error: /, "")
    .replace(/\n *(-->|\d* *\|).*/s, "")
    .replace(/\s+/g, " ");
}

export function endsInFailure(): boolean {
  return log.lastElementChild?.matches(".failure") ?? false;
}

// When a keyboard comes up, what was at the foot of the log stays in view.
let height = 0;
new ResizeObserver(() => {
  if (scroller.clientHeight < height && blocks.length > 0)
    scroller.scrollTop += height - scroller.clientHeight;
  height = scroller.clientHeight;
}).observe(scroller);

/** How many characters fit on a line. */
export function columns(): number {
  const gauge = byId("gauge");
  const character =
    (gauge.firstElementChild?.getBoundingClientRect().width ?? 0) / gauge.textContent.length;
  return Math.min(100, Math.floor(gauge.clientWidth / character) - 1) || 80;
}
