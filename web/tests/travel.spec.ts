import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { deflateSync } from "node:zlib";

import { ADDRESS, expect, FILE, native, PROJECT, Tab, test } from "./support";

const WORK = ["assoc f", "f(a, b, c, d) =^= f(a, d)", "pick 2", "undo", "auto"];

function linkOf(script: string | Buffer): string {
  return `${ADDRESS}#z=${deflateSync(script).toString("base64url")}`;
}

test("a reload loses nothing", async ({ tab, page }) => {
  await tab.enter(...WORK, "check f(a, X)", "goto 0", "all");
  await tab.field.fill("deri");
  const before = [await tab.log.textContent(), await tab.board.textContent()];
  await page.reload();
  await tab.settled();
  expect([await tab.log.textContent(), await tab.board.textContent()]).toEqual(before);
  await expect(tab.field).toHaveValue("deri");
  await tab.enter("derive 2", "check f(X, d)");
  await expect(tab.log).toContainText("You have found all 2");
});

test("a new tab starts afresh, and offers the last session", async ({ tab, context }) => {
  await tab.enter(...WORK);
  const other = await new Tab(await context.newPage()).open();
  await expect(other.log).toBeEmpty();
  await other.click(other.button("Go on with your last session"));
  expect(await other.board.textContent()).toEqual(await tab.board.textContent());
});

test("a link holds the session, also on a host", async ({ tab, browser, context }) => {
  const server = createServer((_, response) =>
    response.setHeader("content-type", "text/html").end(readFileSync(FILE)),
  );
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    await tab.open(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await tab.enter(...WORK);
    await tab.button("Copy link").click();
    await expect(tab.log).toContainText("Copied a link");
    const link = await tab.page.evaluate(() => navigator.clipboard.readText());

    const other = await new Tab(await browser.newPage()).open(link);
    await expect(other.board).toHaveText((await tab.board.textContent()) ?? "");
    await other.enter("goto 1");
    await other.page.reload();
    await expect(other.page.locator("#status")).toHaveText("node 1, 2 open");
    await other.page.close();
  } finally {
    server.close();
  }
});

test("someone else's link gives only text, and starts no download", async ({ tab, page }) => {
  let downloads = 0;
  page.on("download", () => downloads++);
  const markup = "<img src=x onerror=alert(1)>";
  await tab.open(
    linkOf(
      `# ${markup}\nnotation prolog\n'${markup}'(a) =^= '${markup}'(b)\nauto\nall\nexport a.html\n`,
    ),
  );
  await expect(tab.log.getByText(markup, { exact: true })).toBeVisible();
  await expect(tab.board).toContainText(markup);
  await page.reload();
  await tab.click(tab.button("Present link.hopau"));
  while (await tab.button("Next").isVisible()) await tab.click(tab.button("Next"));
  await expect(page.locator("img")).toHaveCount(0);
  expect(downloads).toBe(0);
  expect((await tab.download(tab.button("Download a.html").first()))[0]).toBe("a.html");
});

test("a link that is damaged or too large is refused", async ({ tab }) => {
  await tab.enter(...WORK);
  await tab.open(linkOf(WORK.join("\n")).slice(0, -6));
  await expect(tab.log).toContainText("the link is damaged");
  await tab.open(linkOf(Buffer.alloc(20 << 20, "#")));
  await expect(tab.log).toContainText("the link's script is too large: the page's limit is 16 MiB");
  await tab.open(`${ADDRESS}#script=${encodeURIComponent("result")}`);
  await expect(tab.log).toContainText("The generalization:");
});

test("every download is the file that the program writes", async ({ tab }, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true });
  await tab.enter(...WORK);
  for (const format of [
    /session, which/,
    /in LaTeX/,
    /preamble/,
    /Slides/,
    /Graphviz/,
    /transcript/,
  ]) {
    await tab.button("Download").click();
    const [name, text] = await tab.download(tab.button(format));
    native((await tab.commands()).join("\n"), ["--allow-write"], outputDir);
    expect(text).toEqual(readFileSync(`${outputDir}/${name}`, "utf8"));
  }
  await tab.openFile("sheet.hopau", readFileSync(`${PROJECT}/sessions/sheet.hopau`));
  await expect(tab.button("Present sheet.hopau")).toBeVisible();
  await tab.button("Download").click();
  const [name, text] = await tab.download(
    tab.page.getByRole("group", { name: "Problem sheet" }).getByText("LaTeX"),
  );
  native("", ["export", `${PROJECT}/sessions/sheet.hopau`, name, "--no-solutions"], outputDir);
  expect(text).toEqual(readFileSync(`${outputDir}/${name}`, "utf8"));
});

test("a session goes from the terminal to the page and back", async ({ tab }, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true });
  native([...WORK, "save there.hopau"].join("\n"), [], outputDir);
  const saved = readFileSync(`${outputDir}/there.hopau`, "utf8");
  await tab.openFile("my work.hopau", Buffer.from(saved, "utf16le"));
  await expect(tab.log).toContainText("Loaded `my work.hopau`");
  await tab.button("Download").click();
  const [, text] = await tab.download(tab.button(/session, which/));
  expect(text).toEqual(saved);
  writeFileSync(`${outputDir}/back.hopau`, text);
  expect(native("load back.hopau\nresult", [], outputDir)).toContain("f(a, X");
});

test("a dropped script is replayed, and can be presented", async ({ tab, page }) => {
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(
      new File(["# A talk\n\ng(a) =^= g(b)\n# What comes next?\nstep\n"], "talk.hopau"),
    );
    return transfer;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(tab.log).toContainText("(node 1)");
  await tab.click(tab.button("Present"));
  for (const status of ["node 0, 1 open", "node 0, 1 open", "node 1, 1 open"]) {
    await page.keyboard.press("PageDown");
    await tab.settled();
    await expect(page.locator("#status")).toHaveText(status);
  }
});
