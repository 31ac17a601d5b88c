// The command field: history, colours, completion, and the suggestion that an empty line shows.

import { around, byId, isTouched, make, onClick } from "./dom";
import type { Assistance } from "./protocol";
import { keep, recall } from "./storage";

const REMEMBERED = 500;
const LONGEST_REMEMBERED = 10_000;
const WORDS_SHOWN = 12;

export interface Listener {
  enter(text: string): void;
  assist(before: string, after: string): Promise<Assistance | null>;
}

function commonPrefix(words: string[]): string {
  let prefix = words[0] ?? "";
  while (!words.every((word) => word.startsWith(prefix))) prefix = prefix.slice(0, -1);
  return prefix;
}

/** The text is typed, unseen, over a mirror that has it in colours. */
export class Field {
  readonly input = byId("command", HTMLTextAreaElement);
  private history = recall("localStorage", "history") ?? [];
  /** How many entries back the field is, and what it has held at each place that it has left. */
  private back = 0;
  private edits = new Map<number, string>();
  private suggestion: string | null = null;
  private assistance: Assistance | null = null;
  /** The text and the cursor that help was last asked for, and its arrival. */
  private asked: { about: string; done: Promise<void> } | null = null;

  constructor(private readonly listener: Listener) {
    this.input.value ||= recall("sessionStorage", "draft") ?? "";
    this.input.addEventListener("keydown", (event) => {
      if (!event.isComposing && !event.defaultPrevented && this.press(event))
        event.preventDefault();
    });
    for (const type of ["input", "keyup", "click"])
      this.input.addEventListener(type, () => void this.refresh());
    addEventListener("pagehide", () => keep("sessionStorage", "draft", this.input.value));
    byId("prompt").addEventListener("submit", (event) => {
      event.preventDefault();
      this.submit();
    });
    // A tap on a key must not take the focus, and with it the keyboard.
    byId("aids").addEventListener("mousedown", (event) => {
      event.preventDefault();
    });
    onClick("insert", (text) => {
      this.insert(text, 0);
    });
    onClick("browse", (by) => {
      this.browse(Number(by));
      this.input.focus();
    });
    // A command of the log comes back to be mended, unless its text is being selected.
    byId("log").addEventListener("click", (event) => {
      const command = around(event, ".command");
      if (!command || !this.isEmpty || getSelection()?.isCollapsed === false) return;
      this.insert(command.textContent, 0);
    });
    onClick("word", (word) => {
      this.insert(word, this.assistance?.begun.length ?? 0);
    });
    // Pointing at a button shows the command that it stands for.
    for (const type of ["mouseover", "focusin"]) {
      addEventListener(type, (event) => {
        this.drawGhost(around(event, "[data-command]")?.dataset.command?.replaceAll("\n", " ⏎ "));
      });
    }
    this.draw();
  }

  get isEmpty(): boolean {
    return this.input.value === "";
  }

  focus(): void {
    if (!isTouched()) this.input.focus();
  }

  /** To be called when the session has changed, since the words that it knows have too. */
  suggest(suggestion: string | null): void {
    this.suggestion = suggestion;
    this.asked = null;
    void this.refresh();
  }

  /** Gives back the lines of a command that is not finished. */
  goOn(lines: string): void {
    this.set(`${lines}\n${this.input.value}`);
    byId("unfinished").hidden = false;
  }

  remember(text: string): void {
    const history = (recall("localStorage", "history") ?? this.history).filter(
      (other) => other !== text,
    );
    if (text.trim() !== "" && text.length <= LONGEST_REMEMBERED) history.push(text);
    this.history = history.slice(-REMEMBERED);
    keep("localStorage", "history", this.history);
  }

  private set(text: string): void {
    this.input.value = text;
    void this.refresh();
  }

  private submit(): void {
    const text = this.input.value;
    this.back = 0;
    this.edits.clear();
    this.set("");
    this.listener.enter(text);
  }

  /** Puts text in the place of the selection, and of so many characters before it. */
  private insert(text: string, replaced: number): void {
    this.input.setRangeText(
      text,
      this.input.selectionStart - replaced,
      this.input.selectionEnd,
      "end",
    );
    this.input.focus();
    void this.refresh();
  }

  private get around(): [string, string] {
    const { value, selectionStart } = this.input;
    return [value.slice(0, selectionStart), value.slice(selectionStart)];
  }

  /** What the suggestion would add. */
  private get rest(): string {
    const [before, after] = this.around;
    return after === "" && this.suggestion?.startsWith(before)
      ? this.suggestion.slice(before.length)
      : "";
  }

  /** In a command of several rows, ↑ and ↓ move the cursor until it is at an end. */
  private get isOneRow(): boolean {
    return this.input.offsetHeight < 1.5 * parseFloat(getComputedStyle(this.input).lineHeight);
  }

  /** False if the key is left to the browser. */
  private press({ key, shiftKey, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
    const [before, after] = this.around;
    if (shiftKey || ctrlKey || altKey || metaKey) return false;
    if (key === "Enter") this.submit();
    else if (key === "Tab" && !this.isEmpty) void this.complete();
    else if (key === "ArrowRight" && this.rest !== "") this.insert(this.rest, 0);
    else if (key === "ArrowUp" && (before === "" || this.isOneRow)) this.browse(1);
    else if (key === "ArrowDown" && (after === "" || this.isOneRow)) this.browse(-1);
    else return false;
    return true;
  }

  private browse(by: number): void {
    const back = this.back + by;
    if (back < 0 || back > this.history.length) return;
    this.edits.set(this.back, this.input.value);
    this.back = back;
    this.set(this.edits.get(back) ?? this.history[this.history.length - back] ?? "");
  }

  /** With nothing to add, Tab moves on as it does everywhere: to the words, if there are several. */
  private async complete(): Promise<void> {
    // The text or the session can change while help is on its way.
    for (let awaited; awaited !== this.refresh();) await (awaited = this.refresh());
    const { begun = "", words = [] } = this.assistance ?? {};
    const common = commonPrefix(words);
    if (common.length >= begun.length && common !== begun) this.insert(common, begun.length);
    else (byId("words").querySelector("button") ?? byId("enter")).focus();
  }

  private refresh(): Promise<void> {
    const [before, after] = this.around;
    const about = JSON.stringify([before, after]);
    if (this.asked?.about === about) return this.asked.done;
    this.assistance = null;
    const arrival = this.isEmpty ? Promise.resolve(null) : this.listener.assist(before, after);
    const done = arrival.then((assistance) => {
      if (this.asked?.done !== done) return;
      this.assistance = assistance;
      this.draw();
    });
    this.asked = { about, done };
    this.draw();
    return done;
  }

  private draw(): void {
    const { coloured = null, begun = "", words = [] } = this.assistance ?? {};
    if (coloured === null) byId("typed").textContent = this.input.value;
    else byId("typed").innerHTML = coloured;
    if (!this.input.value.includes("\n")) byId("unfinished").hidden = true;
    this.drawGhost();
    const isOpen = begun !== "" || /^\s*\S+\s/.test(this.input.value);
    const offered = this.isEmpty ? [this.suggestion ?? []].flat() : isOpen ? words : [];
    const chip = (word: string): HTMLElement => {
      const button = make("button", "chip", word.trim());
      button.type = "button";
      // A suggestion that ends in a space waits for more.
      button.dataset[this.isEmpty && !word.endsWith(" ") ? "command" : "word"] = word;
      return button;
    };
    byId("words").replaceChildren(
      ...offered
        .filter((word) => word.trim() !== begun)
        .slice(0, WORDS_SHOWN)
        .map(chip),
    );
  }

  private drawGhost(pointed?: string): void {
    const greeting = this.suggestion === null && !document.body.matches(".posed, .presenting");
    const ghost = this.isEmpty
      ? (pointed ?? (greeting ? "f(a, g(a)) =^= f(b, g(b))" : this.rest))
      : this.rest;
    byId("ghost").textContent = ghost;
  }
}
