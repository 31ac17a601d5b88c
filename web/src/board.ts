// The board: it puts the module's HTML in place, keeps the focus, and lights up variables.

import { around, byId } from "./dom";
import { arrange, enlarge } from "./panes";
import type { Parts } from "./protocol";
import { preserve } from "./writing";

const board = byId("board");

/** From a command until the board shows its outcome, a click there could mean the wrong thing. */
export function markStale(): void {
  board.ariaBusy = "true";
}

export function isStale(element: Element): boolean {
  return board.ariaBusy === "true" && element.closest(".pane") !== null;
}

/**
 * Whether this is the rest of a double click. By then another button may be under the pointer. Only
 * the moves stay where they are, and those can be pressed many times in a row.
 */
export function isEcho(element: Element, clicks: number): boolean {
  return element.closest("#moves") ? clicks === 2 : clicks > 1;
}

function keyOf(element: Element | null): string | undefined {
  return element instanceof HTMLElement
    ? (element.dataset.key ?? element.dataset.command)
    : undefined;
}

/** Fills some parts. The focus goes back to the same button, or else to the first that goes on. */
export function fill({ parts }: Parts): void {
  const focused = board.contains(document.activeElement) ? document.activeElement : null;
  const home = focused?.closest("#moves, #tree, #pairing, #members")?.id;
  for (const [id, html] of Object.entries(parts ?? {})) {
    const part = document.getElementById(id);
    if (part) part.innerHTML = html;
  }
  if (!focused || focused.isConnected) return;
  const buttons = (selector: string): HTMLElement[] => [
    ...board.querySelectorAll<HTMLElement>(selector),
  ];
  const same =
    home && buttons(`#${home} button:enabled`).find((button) => keyOf(button) === keyOf(focused));
  const next = buttons("#now button.problem, .state .primary")[0] ?? byId("now");
  (same || next).focus({ preventScroll: true });
}

/** `refusal` is why the last command has failed, if it has. */
export function show(parts: Parts, refusal: string): void {
  document.body.classList.toggle("posed", parts.parts !== null);
  if (
    parts.parts === null &&
    document.body.dataset.whole !== "log" &&
    !document.body.matches(".presenting")
  )
    enlarge();
  const restore = preserve(() => byId("posed").textContent, refusal);
  fill(parts);
  restore();
  board.ariaBusy = "false";
  byId("announcer").replaceChildren();
  byId("now").scrollTop = 0;
  board.querySelector("#written:focus-within")?.scrollIntoView({ block: "nearest" });
  board.querySelector(".asked")?.scrollIntoView({ block: "nearest" });
  arrange();
}

/** Shows the same board with longer lists, and leaves the reader's place in them. */
export function unfold(parts: Parts): void {
  const places = Array.from(
    board.querySelectorAll(".pane"),
    (pane) => [pane, pane.scrollTop] as const,
  );
  fill(parts);
  arrange();
  for (const [pane, top] of places) pane.scrollTop = top;
}

/** Lights up the variable that an event points at, wherever its answer has it. */
function light(event: Event): void {
  for (const lit of document.querySelectorAll(".lit")) lit.classList.remove("lit");
  const pointed = event.type.endsWith("out") ? null : around(event, "[data-variable]");
  const alike = pointed
    ?.closest(".answer")
    ?.querySelectorAll(`[data-variable="${pointed.dataset.variable ?? ""}"]`);
  for (const element of alike ?? []) element.classList.add("lit");
}

for (const type of ["mouseover", "mouseout", "focusin", "focusout"]) addEventListener(type, light);
byId("whole-problem").addEventListener("click", () => {
  byId("whole-problem").ariaExpanded = String(byId("posed").classList.toggle("unfolded"));
  arrange();
});
