// The board: it puts the module's HTML in place, keeps the focus, and lights up variables.

import { around, byId } from "./dom";
import { setProof } from "./proof";
import type { Parts } from "./protocol";

/** Of the board's height, as in `layout.css`. */
const PROOF_SHARE = 0.42;

const board = byId("board");

/** From a command until the board shows its outcome, a click there could mean the wrong thing. */
export function markStale(): void {
  board.ariaBusy = "true";
}

export function isStale(element: Element): boolean {
  return board.ariaBusy === "true" && element.closest(".pane") !== null;
}

function keyOf(element: Element | null): string | undefined {
  return element instanceof HTMLElement
    ? (element.dataset.key ?? element.dataset.command)
    : undefined;
}

/** Fits the proof to its pane, which grows with it up to a part of the board. */
function fitProof(): void {
  const pane = byId("proof");
  const figure = pane.firstElementChild;
  if (!(figure instanceof HTMLElement) || pane.clientWidth === 0) return;
  const margin = 2 * parseFloat(getComputedStyle(pane).paddingLeft);
  setProof(figure, pane.offsetWidth - margin - 2, PROOF_SHARE * board.clientHeight - 1.5 * margin);
  centre(pane, pane.querySelector(".open") ?? pane.querySelector(".conclusion"));
}

/** Scrolls one pane, and nothing around it. */
function centre(pane: HTMLElement, element: Element | null): void {
  if (!element) return;
  const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
  pane.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  pane.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
}

/** Fills some parts. The focus goes back to the same button, or else to the first that goes on. */
export function fill({ parts }: Parts): void {
  const focused = board.contains(document.activeElement) ? document.activeElement : null;
  const home = focused?.closest("#moves, #tree, #pairing")?.id;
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

export function show(parts: Parts): void {
  document.body.classList.toggle("posed", parts.parts !== null);
  fill(parts);
  board.ariaBusy = "false";
  byId("announcer").replaceChildren();
  byId("now").scrollTop = 0;
  board.querySelector(".asked")?.scrollIntoView({ block: "nearest" });
  fitProof();
  centre(byId("tree"), board.querySelector("[aria-current]"));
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
new ResizeObserver(fitProof).observe(board);
