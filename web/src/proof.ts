// Places the parts of an inference tree as bussproofs would: each conclusion centred under its
// premises, the bar as wide as the wider of the two, and neighbours as close as their rows allow.
// Lengths are in ems.

const ROW = 1.95;
const GAP = 1.3;

/** The left and the right end of something, from the middle of a conclusion. */
type Span = [number, number];

interface Shape {
  /** Half the width of the conclusion. */
  half: number;
  /** What each row takes, from the conclusion up. */
  rows: Span[];
}

function em(length: number): string {
  return `${length.toFixed(3)}em`;
}

function children(element: Element, selector: string): HTMLElement[] {
  return [...element.querySelectorAll<HTMLElement>(`:scope > ${selector}`)];
}

function place(inference: HTMLElement, widths: Map<Element | undefined, number>): Shape {
  const [[conclusion], [by]] = [children(inference, ".conclusion"), children(inference, ".by")];
  const above: Span[] = [];
  const premises = children(inference, ".inference").map((premise) => {
    const { half, rows } = place(premise, widths);
    const middle = Math.max(
      0,
      ...rows.map(([left], row) => (above[row]?.[1] ?? -Infinity) + GAP - left),
    );
    rows.forEach(
      ([left, right], row) => (above[row] = [above[row]?.[0] ?? middle + left, middle + right]),
    );
    return { premise, middle, half };
  });
  const [first, last] = [premises[0], premises.at(-1)];
  const [left, right] =
    first && last ? [first.middle - first.half, last.middle + last.half] : [0, 0];
  const centre = (left + right) / 2;
  for (const { premise, middle } of premises)
    Object.assign(premise.style, { left: em(middle - centre), bottom: em(ROW) });

  const half = (widths.get(conclusion?.firstElementChild ?? undefined) ?? 0) / 2;
  const bar = Math.max(half, (right - left) / 2);
  if (conclusion) Object.assign(conclusion.style, { left: em(-bar), width: em(2 * bar) });
  if (by) by.style.left = em(bar);
  // The name of the rule is level with the bar, and so reaches into the row above too.
  const end = bar + (widths.get(by) ?? 0);
  const rows = above.map(([left, right]): Span => [left - centre, right - centre]);
  if (by) rows[0] = [rows[0]?.[0] ?? -bar, Math.max(rows[0]?.[1] ?? 0, end)];
  return { half, rows: [[-bar, end], ...rows] };
}

/** Sets the proof in `figure`, larger or smaller by the factor that `zoom` gives for its size in pixels. */
export function setProof(
  figure: HTMLElement,
  zoom: (width: number, height: number) => number,
): void {
  const [root] = children(figure, ".inference");
  if (!root) return;
  figure.style.fontSize = "";
  const size = parseFloat(getComputedStyle(figure).fontSize);
  const pieces = [...figure.querySelectorAll(".conclusion > *, .by")];
  const { rows } = place(
    root,
    new Map(pieces.map((piece) => [piece, piece.getBoundingClientRect().width / size])),
  );
  const left = Math.min(...rows.map(([left]) => left));
  const [wide, high] = [Math.max(...rows.map(([, right]) => right)) - left, rows.length * ROW];
  const scale = zoom(wide * size, high * size);
  root.style.left = em(-left);
  Object.assign(figure.style, { width: em(wide), height: em(high), fontSize: em(scale) });
}
