// The figures of docs/browser.md, by `SPEED=1 web/test`. Nothing is asserted of a time.

import { ADDRESS, expect, nativeReplies, native, test } from "./support";

const RUNS = 7;

/** Whole numbers below a bound, the same at each run. */
function dice(): (bound: number) => number {
  let state = 1;
  return (bound) => (state = (state * 48271) % 2147483647) % bound;
}

/** A sequence over eight heads, and a copy with a quarter of it edited. */
function edited(length: number): string {
  const roll = dice();
  const item = (): string => `g${roll(8)}(c${roll(3)})`;
  const left = Array.from({ length }, item);
  const right = left.flatMap((old) => [[], [item()], [old, item()]][roll(12)] ?? [old]);
  return `assoc seq\nseq(${left.join(", ")}) =^= seq(${right.join(", ")})`;
}

/** Two balanced commutative trees over four constants. */
function commutative(leaves: number): string {
  const roll = dice();
  const tree = (size: number): string =>
    size === 1 ? `c${roll(4)}` : `eq(${tree(size >> 1)}, ${tree(size - (size >> 1))})`;
  return `comm eq\n${tree(leaves)} =^= ${tree(leaves)}`;
}

/** Two sums of facts in which each head occurs twice, and that share their subjects. */
function records(length: number): string {
  const roll = dice();
  const subjects = Array.from({ length }, () => roll(3));
  const side = (own: string): string =>
    subjects.map((subject, index) => `g${index >> 1}(${own}${subject}, k${index})`).join(" + ");
  return `ac +\n${side("u")} =^= ${side("v")}`;
}

/** Two trees of free symbols, in which one leaf in five differs. */
function free(leaves: number): string {
  const roll = dice();
  const grow = (size: number): [string, string] => {
    const [head, leaf] = [`f${roll(20)}`, `c${roll(50)}`];
    if (size === 1) return [leaf, roll(5) === 0 ? `d${roll(50)}` : leaf];
    const [first, second] = [grow(size >> 1), grow(size - (size >> 1))];
    return [`${head}(${first[0]}, ${second[0]})`, `${head}(${first[1]}, ${second[1]})`];
  };
  return grow(leaves).join(" =^= ");
}

const PROBLEMS: Record<string, string> = {
  "A, 14 arguments, edited": edited(14),
  "C, 24 leaves over four constants": commutative(24),
  "AC, 200 facts": records(200),
  "free, 200,000 leaves": free(200_000),
};

function median(times: number[]): number {
  return times.toSorted((a, b) => a - b)[times.length >> 1] ?? NaN;
}

test("the first reply", async ({ browser }) => {
  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    const page = await browser.newPage();
    await page.addInitScript(() => {
      new MutationObserver((_, observer) => {
        if (!document.querySelector("#log .reply")) return;
        observer.disconnect();
        document.title = String(performance.now());
      }).observe(document, { childList: true, subtree: true });
    });
    await page.goto(`${ADDRESS}#script=${encodeURIComponent("f(a, g(a)) =^= f(b, g(b))")}`);
    await expect(page).toHaveTitle(/^\d/);
    times.push(Number(await page.title()));
    await page.close();
  }
  console.log(`first reply: ${median(times).toFixed(0)} ms`);
});

for (const [name, problem] of Object.entries(PROBLEMS)) {
  test(`all: ${name}`, async ({ tab }) => {
    const script = `${problem}\nall`;
    const [inPage, inProgram]: [number[], number[]] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      const timed = async (text: string): Promise<number> => {
        const start = performance.now();
        await hopau.run(text);
        return performance.now() - start;
      };
      inPage.push(await tab.page.evaluate(timed, script));
      const start = performance.now();
      native(script, ["--json"]);
      inProgram.push(performance.now() - start);
    }
    const last = async (text: string): Promise<string> =>
      JSON.stringify((await hopau.run(text)).at(-1));
    const reply = nativeReplies(script).at(-1) as { complete: boolean; generalizations: unknown[] };
    expect(
      reply.complete && (await tab.page.evaluate(last, script)) === JSON.stringify(reply),
    ).toBe(true);

    const [first, page, program] = [inPage[0] ?? NaN, median(inPage), median(inProgram)];
    const cells = [program, first, page].map((time) => `${time.toFixed(0)} ms`);
    console.log(
      `| ${name} | ${reply.generalizations.length} | ${cells.join(" | ")} | ${(page / program).toFixed(1)} |`,
    );
  });
}
