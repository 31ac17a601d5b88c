// No work is lost: to another tab, to a link, to a refusal, to a reload, or to a full store.

import { readFileSync } from "node:fs";

import { expect, linkOf, PROJECT, Tab, test, WORK } from "./support";

const OTHER = ["g(a) =^= g(b)", "step"];

test("each tab's work outlasts all tabs, in whatever order they close", async ({
  tab,
  context,
}) => {
  await tab.enter(...WORK);
  const second = await new Tab(await context.newPage()).open();
  await expect(second.log).toBeEmpty();
  await second.enter(...OTHER);
  await tab.reload();
  await second.page.close();
  await tab.page.close();

  const third = await new Tab(await context.newPage()).open();
  await third.click(third.button("Go on with your last session"));
  expect(await third.commands()).toEqual(OTHER);
  await third.enter("sessions");
  const listed = third.log.locator(".session");
  await expect(listed).toHaveText([
    /^g\(a\) ≜ g\(b\) \d+ \w+ \d{4}/,
    /^f\(a, b, c, d\) ≜ f\(a, d\) \d/,
  ]);
  await third.click(listed.last());
  expect(await third.commands()).toEqual(WORK);
  await expect(third.status).toHaveText(/finished/);
});

test("two tabs that go on with one session are kept apart", async ({ tab, context }) => {
  await tab.enter(...WORK);
  const second = await new Tab(await context.newPage()).open();
  await second.click(second.button("Go on with your last session"));
  await second.enter("b =^= c");
  await tab.enter("d =^= e");
  await expect(tab.log).toContainText("Another tab has gone on with this session");
  await tab.button("Sessions").click();
  await expect(tab.page.locator("#kept .math")).toHaveText(["d ≜ e", "b ≜ c"]);
  tab.page.once("dialog", (dialog) => void dialog.accept());
  await tab.button("Delete").last().click();
  await expect(tab.page.locator("#kept .math")).toHaveText(["d ≜ e"]);
});

test("a link, a file, an example and a lesson each begin a session, and say where the last is", async ({
  tab,
  page,
}) => {
  await tab.enter("let t = f(a, d)", ...WORK);
  const beginnings = [
    () => tab.open(linkOf(OTHER.join("\n"))),
    () => tab.openFile("other.hopau", Buffer.from(OTHER.join("\n"))),
    async () => {
      await tab.button("Lessons").click();
      await page.getByRole("dialog").locator(".card").first().click();
    },
    () => tab.enter("lesson 2"),
  ];
  for (const begin of beginnings) {
    await begin();
    await expect(tab.log).toContainText(
      "The last one, f(a, b, c, d) ≜ f(a, d), is kept under Sessions",
    );
    await tab.reload();
    expect(await tab.commands()).not.toContain("assoc f");
    await tab.click(tab.button("Go back to it"));
    await expect(tab.status).toHaveText(/finished/);
    expect(await tab.commands()).toEqual(["let t = f(a, d)", ...WORK]);
  }
  await tab.openFile("other.hopau", Buffer.from(OTHER.join("\n")));
  await expect(tab.status).toHaveText("node 1, 1 open");
  await tab.enter("resume", "t =^= f(a, f(b, c))");
  await expect(page.locator("#posed")).toHaveText(/f\(a, d\) ≜\sf\(a, b, c\)/);
});

test("a new tab that opens a link leaves the closed tab's work", async ({ tab, context }) => {
  await tab.enter(...WORK);
  await tab.page.close();
  const second = await new Tab(await context.newPage()).open(linkOf(OTHER.join("\n")));
  await expect(second.status).toHaveText("node 1, 1 open");
  await second.reload();
  await second.enter("sessions");
  await expect(second.log.locator(".session .math")).toHaveText([
    "g(a) ≜ g(b)",
    "f(a, b, c, d) ≜ f(a, d)",
  ]);
});

test("a full store drops old logs and no session, and says so", async ({ tab, page }) => {
  const fill = (): Promise<void> =>
    page.evaluate(() => {
      for (let size = 1 << 22; size > 0; size >>= 1) {
        try {
          localStorage.setItem(`other ${Math.random()}`, "x".repeat(size));
        } catch {
          // A smaller one may fit.
        }
      }
    });
  await tab.enter(...WORK, "help");
  await tab.open(linkOf("a =^= b"));
  await expect(tab.status).toHaveText("node 0, 1 open");
  await fill();
  await tab.enter(...OTHER);
  await expect(tab.log).toContainText("the log of an old session had to go");
  await fill();
  await tab.enter(`p(a, a, ${`${"long".repeat(50)}, `.repeat(100)}b) =^= c`);
  await expect(tab.log).toContainText("no room to keep this session");
  page.once("dialog", (dialog) => void dialog.accept());
  await tab.reload();
  await expect(page.locator("#posed")).toContainText("p(a, a");
  await tab.enter("resume");
  await expect(tab.log).toContainText("its log was not kept");
  await expect(tab.status).toHaveText(/finished/);
});

test("what the first release has stored opens", async ({ tab, page }) => {
  const stored = readFileSync(`${PROJECT}/web/tests/first-release.json`, "utf8");
  await page.evaluate((stored) => localStorage.setItem("hopau session", stored), stored);
  await tab.reload();
  await tab.click(tab.button("Go on with your last session"));
  await expect(tab.log).toContainText("The minimal complete set has 2");
  await tab.enter("auto", "load talk.hopau", "sessions");
  await expect(tab.log.locator(".failure")).toHaveCount(0);
  await expect(tab.log.locator(".session")).toHaveCount(1);
});

test("a refused file changes nothing", async ({ tab, page }) => {
  await tab.enter(...WORK);
  await tab.openFile("picture.png", readFileSync(`${PROJECT}/docs/browser.png`));
  await expect(tab.log).toContainText("binary data");
  await tab.openFile("future.hopau", Buffer.from("# hopau session, format 9\n"));
  await expect(tab.log).toContainText("format 9");
  await tab.enter("f(a, b, c) =^= f(a, c)");
  await expect(page.locator("#axioms")).toHaveText("where f is associative");
  await tab.button("Download").click();
  await expect(page.locator("#source")).toBeHidden();
});

test("a reload after a slow command keeps its list, the transcript and the files", async ({
  tab,
  page,
}) => {
  const sum = (stem: string) => [1, 2, 3].map((index) => `g(${stem}${index})`).join(" + ");
  await tab.openFile("slow.hopau", Buffer.from(`ac +\n${sum("a")} =^= ${sum("b")}`));
  await expect(tab.status).toHaveText("node 0, 1 open");
  await tab.enter("all exhaustive");
  const board = await tab.board.textContent();
  await tab.reload();
  expect(await tab.board.textContent()).toEqual(board);

  // As if it had taken a minute, which a reload does not spend.
  await page.evaluate(() => {
    const key = Object.keys(localStorage).find((key) => key.startsWith("hopau session ")) ?? "";
    const slower = localStorage[key] as string;
    localStorage[key] = slower.replace(
      /"marks":.*?,"script"/,
      '"marks":{"2":{"milliseconds":6e4}},"script"',
    );
  });
  await tab.reload();
  await tab.enter("derive 1", "load slow.hopau");
  await expect(tab.log).toContainText("done again");
  await expect(tab.log.locator(".failure")).toHaveCount(0);
  await tab.button("Download").click();
  expect((await tab.download(tab.button(/transcript/)))[1]).toContain("all exhaustive");
});

test("saving replaces no opened script, and opening one's own session doubles nothing", async ({
  tab,
}) => {
  const save = async (name: string): Promise<string> => {
    await tab.field.fill(`save ${name}`);
    return (await tab.download(tab.button("Run")))[1];
  };
  await tab.openFile("sheet.hopau", readFileSync(`${PROJECT}/sessions/sheet.hopau`));
  await expect(tab.button("Present sheet.hopau")).toBeVisible();
  const saved = await save("sheet.hopau");
  await tab.click(tab.button("Present sheet.hopau"));
  await expect(tab.log.getByRole("heading")).toContainText("Sheet 1");
  await tab.openFile("mine.hopau", Buffer.from(saved));
  await expect(tab.log).toContainText("Loaded `mine.hopau`");
  expect(await save("mine.hopau")).toEqual(saved);
});
