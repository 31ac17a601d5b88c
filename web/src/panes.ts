// One pane in the whole window, and how large its content is set there.

import { byId, onClick } from "./dom";
import { setProof } from "./proof";

/** Of the board's height, as in `layout.css`. */
const PROOF_SHARE = 0.42;
const [SMALLEST, LARGEST, STEP] = [0.2, 4, 1.25];
/** Content that would fit the window larger than this is not made to. */
const AMPLE = 2;

/** The element that scrolls, for each value of `data-whole`. */
const PANES: Record<string, string> = {
  log: "scroller",
  state: "now",
  terms: "now",
  proof: "proof",
  tree: "tree",
};

/** A factor, or as large as fits: however small that is, or else no smaller than other text. */
let size: number | "fit" | "legible" = "legible";
/** The factor that this has come to. */
let zoom = 1;

function whole(): HTMLElement | null {
  const id = PANES[document.body.dataset.whole ?? ""];
  return id === undefined ? null : byId(id);
}

/** `fitting` gives the factor at which all is in view. */
function choose(fitting: () => number): number {
  const least = size === "fit" ? SMALLEST : 1;
  zoom = typeof size === "number" ? size : Math.max(least, Math.min(AMPLE, fitting()));
  byId("zoom").textContent = `${Math.round(100 * zoom)}%`;
  return zoom;
}

/** Scrolls one pane, and nothing around it. */
function centre(pane: HTMLElement, element: Element | null): void {
  if (!element) return;
  const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
  pane.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  pane.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
}

/** On the board, the proof's pane grows with it up to a part of the height. */
function fitProof(): void {
  const pane = byId("proof");
  const figure = pane.firstElementChild;
  if (!(figure instanceof HTMLElement) || pane.clientWidth === 0) return;
  const margin = 2 * parseFloat(getComputedStyle(pane).paddingLeft);
  const isWhole = whole() === pane;
  const room = isWhole ? pane.offsetHeight : PROOF_SHARE * byId("board").clientHeight;
  setProof(figure, (width, height) => {
    const fitting = Math.min((pane.offsetWidth - margin - 2) / width, (room - margin) / height);
    return isWhole ? choose(() => fitting) : 1;
  });
  const latest = [".latest", ".open", ".conclusion"].map((it) => pane.querySelector(it));
  centre(pane, latest.find(Boolean) ?? null);
}

/** Text wraps anew at each size, so the factor is found by bisection. */
function fitText(pane: HTMLElement): void {
  const set = (factor: number): void => pane.style.setProperty("--zoom", String(factor));
  const fitting = (): number => {
    let [low, high] = [SMALLEST, AMPLE];
    for (let factor = high; high - low > 0.03; factor = (low + high) / 2) {
      set(factor);
      if (pane.scrollHeight > pane.clientHeight || pane.scrollWidth > pane.clientWidth)
        high = factor;
      else low = factor;
    }
    return low;
  };
  // A log grows without end, and its lines were broken for a narrower pane.
  set(
    choose(
      pane.id === "scroller" ? () => pane.clientWidth / byId("gauge").offsetWidth / 1.1 : fitting,
    ),
  );
}

/** Sizes the panes, and brings the latest step into view. */
export function arrange(): void {
  const pane = whole();
  if (pane && pane.id !== "proof") fitText(pane);
  fitProof();
  centre(byId("tree"), byId("tree").querySelector("[aria-current]"));
  const problem = byId("posed");
  problem.classList.toggle("cut", problem.scrollHeight > problem.clientHeight + 4);
}

/** Gives a pane the whole window. Without a name, all have their places again. */
export function enlarge(name?: string): void {
  if (document.body.dataset.whole === name) return;
  whole()?.style.removeProperty("--zoom");
  if (name === undefined) delete document.body.dataset.whole;
  else document.body.dataset.whole = name;
  for (const tab of byId("lens").querySelectorAll<HTMLElement>("[data-enlarge]"))
    tab.ariaPressed = String(tab.dataset.enlarge === name);
  size = "legible";
  arrange();
  byId("scroller").scrollTop = byId("scroller").scrollHeight;
}

onClick("enlarge", enlarge);
onClick("zoom", (way) => {
  const factor = zoom * (way === "in" ? STEP : 1 / STEP);
  size = way === "fit" ? way : Math.max(SMALLEST, Math.min(LARGEST, factor));
  arrange();
});
// The panes change their own sizes in `arrange`, which an observer must not do while it is called.
new ResizeObserver(() => requestAnimationFrame(arrange)).observe(byId("board"));
