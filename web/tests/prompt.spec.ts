import { expect, test } from "./support";

test("the field completes, remembers, suggests, and waits for a closing bracket", async ({
  tab,
  page,
}) => {
  await page.keyboard.type("ac plus\np(plus(a, b),\nc) =^= p(pl");
  await page.keyboard.press("Tab");
  await expect(tab.field).toHaveValue("p(plus(a, b),\nc) =^= p(plus");
  await page.keyboard.type("(b, a), d)\n");
  await expect(tab.log).toContainText("X0: p(plus(a, b), c) ≜ p(plus(b, a), d)");
  await tab.settled();

  await page.keyboard.press("ArrowRight");
  await expect(tab.field).toHaveValue("next");
  await page.keyboard.press("Enter");
  await expect(tab.log).toContainText("(node 1)");
  await page.keyboard.type("bra");
  await page.keyboard.press("Tab");
  await expect(tab.field).toHaveValue("branches ");
  await page.keyboard.press("ArrowUp");
  await expect(tab.field).toHaveValue("next");
  await page.keyboard.press("ArrowDown");
  await expect(tab.field).toHaveValue("branches ");
});

test("an error has its caret", async ({ tab }) => {
  await tab.enter("f(a,, b) =^= c");
  expect(await tab.log.textContent()).toContain("1 | f(a,, b) =^= c\n  |     ^");
});

test("the first lesson goes a key at a time, over a reload, and ends in its task", async ({
  tab,
  page,
}) => {
  await tab.click(tab.button("Start the first lesson"));
  await expect(tab.log.getByRole("heading")).toHaveText("What two terms have in common");
  const beat = page.locator("#beat");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  await expect(beat).toHaveText(/^2 /);
  const shown = await tab.commands();
  await page.keyboard.press("ArrowLeft");
  await expect(beat).toHaveText(/^1 /);
  expect(await tab.commands()).toEqual(shown.slice(0, -1));

  await page.reload();
  await expect(beat).toHaveText(/^1 /);
  await tab.enter("state", "resume");
  const goOn = async (): Promise<void> => {
    while (await beat.isVisible()) await tab.click(tab.button("Next"));
  };
  await goOn();
  await expect(page.locator("button.problem")).toHaveCount(0);
  await page.getByLabel("left side").first().fill("a");
  await page.getByLabel("right side").first().fill("c");
  for (const rule of ["Sol", "Dec"]) {
    await page.getByRole("combobox", { name: "Rule" }).selectOption(rule);
    await tab.click(tab.button("Try the step"));
  }
  await expect(tab.log.locator(".failure")).toHaveCount(1);
  await goOn();
  await tab.enter("try Sol {a =^= c}");
  await goOn();
  await tab.enter("p(X, Y)", "hint");
  await expect(page.locator("main")).not.toContainText("h(X");
  await tab.enter("p(g(a), h(X))");
  await expect(tab.log).toContainText("Lesson 1 is done.");

  await page.reload();
  await tab.button("Lessons").click();
  await expect(page.getByRole("dialog")).toContainText("What two terms have in common ✓ done");
});
