// The form in which a student writes a step. `src/page/board/writing.rs` sets it.

import { around, onClick } from "./dom";

function form(): HTMLFormElement | null {
  return document.querySelector("form#written");
}

/** The command that the form stands for. Rows that are empty do not count. */
function command(form: HTMLFormElement): string {
  const data = new FormData(form);
  const values = (name: string): string[] =>
    data.getAll(name).map((value) => (value as string).trim());
  const [labels, rights] = [values("label"), values("right")];
  const problems = values("left").flatMap((left, row) => {
    const [label, right = ""] = [labels[row]?.replace(/\s*:$/, ""), rights[row]];
    return left + right === "" ? [] : [`${label ? `${label}: ` : ""}${left} ≜ ${right}`];
  });
  return `try ${values("rule").join()} at ${values("at").join()} {${problems.join(", ")}}`;
}

/**
 * To be called before the board is drawn anew, and what it gives after that. A step that was refused
 * stays in the form to be mended, with the reason. `problem` tells one problem from another.
 */
export function preserve(problem: () => string, refusal: string): () => void {
  const [old, posed] = [form(), problem()];
  const [wasOpen, focused] = [old?.closest("details")?.open, document.activeElement];
  const hadFocus = old?.contains(focused);
  return () => {
    const fresh = form();
    if (!old || !fresh || posed !== problem()) return;
    if (wasOpen) fresh.closest("details")?.setAttribute("open", "");
    const isSameStep = old.dataset.node === fresh.dataset.node;
    if (isSameStep) fresh.replaceWith(old);
    old.querySelector(".refusal")?.replaceChildren(refusal);
    const next = isSameStep ? focused : fresh.querySelector("select");
    if (hadFocus && next instanceof HTMLElement) next.focus();
  };
}

export function onStep(enter: (command: string) => void): void {
  addEventListener("submit", (event) => {
    const written = around(event, "#written");
    if (!(written instanceof HTMLFormElement)) return;
    event.preventDefault();
    enter(command(written));
  });
}

onClick("add-row", () => {
  const last = form()?.querySelector("li:last-child");
  const row = last?.cloneNode(true);
  if (!(row instanceof HTMLElement)) return;
  for (const input of row.querySelectorAll("input")) input.value = "";
  last?.after(row);
  row.querySelector<HTMLElement>("[name=left]")?.focus();
});
