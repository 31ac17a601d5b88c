import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";

import { expect, FILE, native, nativeReplies, PROJECT, test } from "./support";

interface Case {
  theory: Record<string, string>;
  declare?: string[];
  problem?: string;
  left: string;
  right: string;
}

const KEYWORDS: Record<string, string> = { A: "assoc", C: "comm", AC: "ac" };

function scriptOf({
  theory,
  declare = [],
  left,
  right,
  problem = `${left} =^= ${right}`,
}: Case): string {
  const axioms = Object.entries(theory).map(
    ([symbol, letters]) => `${KEYWORDS[letters] ?? letters} ${symbol}`,
  );
  const commands = [
    "lgg",
    "greedy",
    "all",
    "classify",
    "branches",
    "derive 1",
    "result",
    "proof",
    "tree",
    "goto 99999",
  ];
  return [...axioms, ...declare, `problem ${problem}`, ...commands].join("\n");
}

function scripts(folder: string): string[] {
  const names = readdirSync(`${PROJECT}/${folder}`, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".hopau"))
    .map((name) => readFileSync(`${PROJECT}/${folder}/${name}`, "utf8"));
}

test("hopau.run gives what the program prints with --json", async ({ tab }, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true });
  const cases = readFileSync(`${PROJECT}/tests/data/pitfalls.jsonl`, "utf8").trim().split("\n");
  const exercises = ["A easy", "C hard", "AC hard"].map(
    (kind) => `exercise ${kind} 12345678901\nall\nlesson 2\nquit\nall`,
  );
  const beyond = [
    "ac +\nunit + 0\np(a + b + c, g(a)) =^= p(a + b, g(a) + d)\nbranches best\nall\nderive 1",
    "comm f\nf(a, b) =^= f(c, a) =^= f(a, g(d))\nall\nauto\nproof",
    "notation prolog\nac ','\np(a) :- q(a), r =^= p(b) :- r, q(b)\nall",
    "notation lisp\nac and\n(and a (lambda (x) x)) =^= (and (lambda (y) b) a)\nall",
  ];
  const all = [
    ...beyond,
    ...cases.map((line) => scriptOf(JSON.parse(line) as Case)),
    ...scripts("sessions"),
    ...scripts("tests/data"),
    ...exercises,
  ];
  expect(all.length).toBeGreaterThan(50);
  for (const script of all) {
    expect(await tab.page.evaluate((text) => hopau.run(text), script), script).toEqual(
      nativeReplies(script, outputDir),
    );
  }
  await expect(tab.log).toBeEmpty();
});

test("the log has the words that the program prints", async ({ tab }) => {
  const script = readFileSync(`${PROJECT}/sessions/ac.hopau`, "utf8").replace(
    /^(#.*|proof)\n/gm,
    "",
  );
  await tab.enter(script);
  const words = (text: string): string[] => text.replace(/^> /gm, "").trim().split(/\s+/);
  expect(words((await tab.log.locator("> *").allTextContents()).join("\n"))).toEqual(
    words(native(script, [])),
  );
});

test("the page is small enough to mail", () => {
  expect(statSync(FILE).size).toBeLessThan(4_000_000);
});
