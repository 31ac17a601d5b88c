// Slips of the hand, and a phone.

import { expect, test } from "./support";

test("↑ in a wrapped command moves the cursor, and history throws no edit away", async ({
  tab,
  page,
}) => {
  const long = `p(${"a, ".repeat(40)}b) =^= c`;
  await tab.enter(long, "state");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.type("d");
  await page.keyboard.press("ArrowUp");
  await expect(tab.field).toHaveValue(`${long}d`);
  await page.keyboard.press("Control+End");
  await page.keyboard.press("ArrowDown");
  await expect(tab.field).toHaveValue("state");
  await page.keyboard.press("ArrowUp");
  await expect(tab.field).toHaveValue(`${long}d`);
});

test("a double click applies one rule, and redo is live only with something to redo", async ({
  tab,
  page,
}) => {
  await tab.enter("g(g(g(g(a)))) =^= g(g(g(g(b))))");
  for (const [index, button] of [page.locator("button.problem"), tab.button("step")].entries()) {
    await button.hover();
    for (const clickCount of [1, 2]) {
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
      await tab.settled();
    }
    await expect(tab.status).toHaveText(`node ${index + 1}, 1 open`);
  }
  await expect(tab.button("redo")).toBeDisabled();
  await tab.click(tab.button("undo"));
  await expect(tab.button("redo")).toBeEnabled();
});

test("Enter on an unfinished command says so", async ({ tab, page }) => {
  await tab.enter("f(a, b =^= c");
  await expect(page.getByText("The command is not finished")).toBeVisible();
  await page.keyboard.press("Enter");
  await expect(tab.log.locator(".failure")).toBeVisible();
  await expect(page.getByText("The command is not finished")).toBeHidden();
});

test("deriving one answer leaves the others", async ({ tab, page }) => {
  await tab.enter("assoc f", "f(a, b, c) =^= f(a, c)", "all");
  await tab.click(tab.button("Derive it").last());
  await expect(page.locator(".answer button")).toHaveText(["Derive it", "Derived"]);
  await tab.click(tab.button("Derive it"));
  await expect(page.locator(".answer button")).toHaveText(["Derived", "Derive it"]);
});

test("an example poses the problem of its card, whatever was declared", async ({ tab, page }) => {
  await tab.enter("ac p", "let a = c");
  await tab.button("Lessons").click();
  const card = page.getByRole("dialog").locator(".card").first();
  const problem = await card.locator(".math").textContent();
  await tab.click(card);
  await expect(page.locator("#posed")).toHaveText(problem ?? "");
  await expect(page.locator("#axioms")).toBeEmpty();
});

test("a paused lesson lets other work be suggested, and can be ended", async ({ tab, page }) => {
  await tab.enter("lesson 1");
  await page.keyboard.press("Escape");
  await expect(page.locator("#words")).toHaveText("resume");
  await tab.enter("g(a) =^= g(b)");
  await expect(page.locator("#words")).toHaveText("next");
  await tab.click(tab.button("End it"));
  await expect(page.locator("#paused")).toBeHidden();
  await tab.enter("resume");
  await expect(tab.log).toContainText("There is nothing to resume.");
});

test("a click does not wait for a full log to be stored", async ({ tab, page }) => {
  await tab.enter(
    ["g(a) =^= g(b)", ...Array<string>(800).fill("# A remark that fills the log.")].join("\n"),
  );
  await expect(tab.log.locator("> *")).toHaveCount(800);
  await tab.reload();
  const written = await page.evaluate(async () => {
    let characters = 0;
    Storage.prototype.setItem = (_, value): void => void (characters += value.length);
    document.querySelector<HTMLElement>("#moves [data-command=step]")?.click();
    const board = document.querySelector("#board") as Element;
    await new Promise((done) => new MutationObserver(done).observe(board, { attributes: true }));
    return characters;
  });
  expect(written).toBeLessThan(JSON.stringify(await tab.log.innerHTML()).length / 2);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 320, height: 640 }, hasTouch: true, isMobile: true });

  test("a command is recalled and mended by touch", async ({ tab }) => {
    await tab.enter("g(a) =^= g(b,,)", "help step");
    await tab.button("Earlier command").tap();
    await tab.button("Earlier command").tap();
    await expect(tab.field).toHaveValue("g(a) =^= g(b,,)");
    await tab.button("Later command").tap();
    await expect(tab.field).toHaveValue("help step");
    await tab.field.fill("");
    await tab.log.locator(".command").first().tap();
    await expect(tab.field).toHaveValue("g(a) =^= g(b,,)");
  });

  test("the keyboard leaves the task in view", async ({ tab, page }) => {
    await tab.enter("help", "exercise free easy 1");
    await tab.field.tap();
    await page.setViewportSize({ width: 320, height: 340 });
    await expect(tab.log.getByText("X0").last()).toBeInViewport();
    await expect(tab.field).toBeInViewport();
  });
});
