import { expect, native, test } from "./support";

test("a derivation goes by clicks, and each click is a command", async ({ tab, page }) => {
  await tab.click(tab.button(/^Both: sums/));
  await tab.click(tab.button(/^X0 .* Abs$/));

  await page.getByLabel("Arguments on the left").getByRole("button", { name: "g(x)" }).click();
  await expect(page.getByRole("button", { pressed: true })).toHaveCount(1);
  await page.getByLabel("Arguments on the right").getByRole("button", { name: "g(a)" }).click();
  await expect(page.locator(".preview")).toContainText(
    /syntactic lgg λx\. g\(X\d\(x\)\)\s\+ X\d\s\+ X\d/,
  );
  await expect(page.locator("#status")).toHaveText("node 1, 1 open");
  await tab.click(tab.button("Pair them"));

  await tab.click(tab.button(/^X3.* 2 branches$/));
  await tab.click(page.locator(".branch", { hasText: "★" }));
  while ((await page.locator("#status").textContent())?.includes("open")) {
    await tab.click(page.locator("#proof button").first());
  }
  const answer = page.locator(".answer header > .math");
  await expect(answer).toHaveText(/^λx\. g\(X\d\(x\)\)\s\+ X\d\s\+ b$/);

  await tab.click(tab.button(/^Node 1 /));
  await expect(page.getByRole("heading", { name: "State at node 1" })).toBeVisible();
  await tab.click(tab.button(/^Node 7 /));

  const commands = await tab.commands();
  expect(commands.slice(2, 4)).toEqual(["apply Abs at X0", "pair g(x), g(a) at X1"]);
  expect(commands.slice(-2)).toEqual(["goto 1", "goto 7"]);
  const result = native([...commands, "result"].join("\n"), []);
  expect(result).toContain(
    `The generalization:\n  ${(await answer.textContent())?.replaceAll("\u00a0", " ") ?? "?"}\n`,
  );
});

test("pointing at a variable lights up what it stands for in each input", async ({ tab, page }) => {
  await tab.enter("ac +", "p(c + g(a) + b, a) =^= p(g(d) + e, d)", "greedy");
  const variables = page.locator(".answer header [data-variable]");
  await variables.last().hover();
  await expect(page.locator(".input .lit")).toHaveText(["a", "a", "d", "d"]);
  await page.mouse.move(0, 0);
  await variables.filter({ hasNotText: (await variables.last().textContent()) ?? "" }).focus();
  await expect(page.locator(".input .lit")).toHaveText(["c", "b", "e"]);
});

test("the picture of the terms follows each step, and `draw` puts it in the log", async ({
  tab,
  page,
}) => {
  const picture = page.locator(".terms").getByRole("img");
  await tab.enter("p(g(a), c) =^= p(g(b), c)");
  await expect(picture).toContainText("X0");
  await tab.click(tab.button("step"));
  await expect(picture).toContainText("X2");
  await expect(picture).not.toContainText("X0");
  await tab.enter("auto", "draw");
  await expect(tab.log.locator("svg")).toContainText("X4");
});

test("in practice the student chooses the rule, and mends a wrong step", async ({
  tab,
  page,
}, info) => {
  const write = async (rule: string, ...problems: [string, string][]): Promise<void> => {
    await page.getByRole("combobox", { name: "Rule" }).selectOption(rule);
    for (const [row, [left, right]] of problems.entries()) {
      if (row > 1) await tab.button("Another problem").click();
      await page.getByLabel("left side").nth(row).fill(left);
      await page.getByLabel("right side").nth(row).fill(right);
    }
    await tab.click(tab.button("Try the step"));
  };
  await tab.enter("p(a, c, a) =^= p(b, c, b)", "practice");
  await expect(page.locator("button.problem")).toHaveCount(0);
  await write("Dec", ["a", "b"], ["c", "c"], ["b", "a"]);
  await expect(page.locator("#written .refusal")).not.toBeEmpty();
  await page.screenshot({ path: info.outputPath("practice.png") });
  await page.getByLabel("left side").last().fill("a");
  await page.getByLabel("right side").last().fill("b");
  await page.keyboard.press("Enter");
  await expect(tab.status).toHaveText("node 1, 3 open");
  await tab.settled();
  await write("Sol", ["a", "b"]);
  await write("Dec");
  await write("Sol", ["a", "b"]);
  await write("Mer", ["a", "b"]);
  await expect(tab.log).toContainText(/You wrote 5 of 5 steps yourself, with 1\s+mistake/);
});

test("the welcome screen leads to a best answer, which can be derived", async ({ tab, page }) => {
  await tab.click(tab.button("See a best answer"));
  await expect(page.locator(".answers h2")).toHaveText("The best generalization");
  await tab.click(tab.button("Derive it"));
  await expect(tab.status).toHaveText(/finished/);
});

test("a factored set has alternatives to click", async ({ tab, page }) => {
  const side = (middle: string) =>
    `p(${["a", "b", "c"].map((stem) => `f(${stem}1, ${middle}${stem}2)`).join(", ")})`;
  await tab.enter("assoc f", `${side("m, ")} =^= ${side("")}`, "all");
  await expect(page.locator(".answers h2")).toHaveText("The minimal complete set: 8 answers");
  const member = page.locator(".answer header > .math");
  const first = await member.textContent();
  await page.locator(".places dd").last().getByRole("button", { pressed: false }).click();
  await expect(member).not.toHaveText(first ?? "");
  await tab.click(tab.button("Derive it"));
  await expect(tab.button("Derived")).toBeVisible();
  await expect(tab.status).toHaveText(/finished/);
});

test("the keyboard alone finishes a derivation", async ({ tab, page }) => {
  await page.keyboard.type("p(a, g(a)) =^= p(b, g(b))\n");
  await tab.settled();
  for (
    let tabs = 0;
    tabs < 20 && (await page.locator("button.problem:focus").count()) === 0;
    tabs++
  ) {
    await page.keyboard.press("Tab");
  }
  for (const node of [1, 2, 3, 4, 5]) {
    await page.keyboard.press("Enter");
    await expect(page.getByRole("heading", { name: `State at node ${node}` })).toBeVisible();
  }
  await expect(page.locator("#status")).toHaveText("node 5, finished");
  await page.keyboard.press("/");
  await expect(tab.field).toBeFocused();
});
