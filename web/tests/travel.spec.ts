import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

import { ADDRESS, expect, FILE, linkOf, native, PROJECT, Tab, test, WORK } from "./support";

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

test("a link has the current problem, and its steps only on request", async ({ tab }) => {
  await tab.enter("secret(a) =^= secret(b)", "auto", ...WORK);
  const alone = await tab.linked(tab.button("Copy link"));
  expect(alone.split("\n").slice(1)).toEqual([...WORK.slice(0, 2), ""]);
  const worked = await tab.linked(tab.button("Copy one with the steps"));
  expect(worked).toContain(`${alone}apply `);
  expect(worked).not.toContain("secret");
});

test("a sheet and its key are of the file or of the session, as chosen", async ({ tab, page }) => {
  const choice = async (group: string, format: string) => {
    await tab.button("Download").click();
    return page.getByRole("group", { name: group }).getByText(format);
  };
  await tab.openFile(
    "a.hopau",
    Buffer.from("# Mind the order.\nassoc f\nf(a, b, c) =^= f(a, c)\n# Two are least.\nall"),
  );
  await expect(tab.button("Present a.hopau")).toBeVisible();
  const sheet = await tab.linked(await choice("Problem sheet", "Link"));
  expect(sheet).toContain("Mind the order.");
  expect(sheet).not.toMatch(/Two|all/);

  await tab.enter("# One of my own.", "h(c) =^= h(d)", "all");
  const [name, key] = await tab.download(await choice("With solutions", "Markdown"));
  expect(name).toBe("session-key.md");
  expect(key).toMatch(/One of my own.*h\(X\d\)/s);
  const markdown = await choice("With solutions", "Markdown");
  await page.getByLabel("a.hopau").check();
  expect((await tab.download(markdown))[1]).not.toContain("my own");
});

test("a link holds the work, also on a host", async ({ tab, browser, context }) => {
  const server = createServer((_, response) =>
    response.setHeader("content-type", "text/html").end(readFileSync(FILE)),
  );
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    await tab.open(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await tab.enter(...WORK);
    await tab.button("Copy link").click();
    await tab.button("Copy one with the steps").click();
    await expect(tab.log).toContainText("Copied a link to the problem, with its steps");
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
  while (!(await tab.log.getByText("the end of the talk").isVisible()))
    await tab.click(tab.button("Next"));
  await expect(page.locator("img")).toHaveCount(0);
  expect(downloads).toBe(0);
  expect((await tab.download(tab.button("Download a.html").first()))[0]).toBe("a.html");
});

test("a link that is damaged or too large is refused", async ({ tab }) => {
  await tab.enter(...WORK);
  await tab.open(linkOf(WORK.join("\n")).slice(0, -6));
  await expect(tab.log).toContainText("the link is damaged");
  expect(tab.page.url()).toBe(ADDRESS);
  await tab.open(linkOf(Buffer.alloc(20 << 20, "#")));
  await expect(tab.log).toContainText("the link's script is too large: the page's limit is 16 MiB");
  await expect(tab.status).toHaveText(/finished/);
});

test("a link may be followed by the punctuation of a mail", async ({ tab, page }) => {
  const plain = (script: string) => `${ADDRESS}#script=${encodeURIComponent(script)}`;
  for (const [index, end] of [".", ")", ").", ","].entries()) {
    for (const [name, link] of Object.entries({ linkOf, plain })) {
      await tab.open(link(`a =^= g(${name}${index})`) + end);
      await expect(page.locator("#posed")).toContainText(`g(${name}${index})`);
    }
  }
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

test("a program is searched for schemas, whose members are then posed", async ({ tab, page }) => {
  const fold = (name: string, unit: number) =>
    `${name}([], ${unit}).\n${name}([X|Xs], R) :- ${name}(Xs, S), step(X, S, ${unit}, R), check(R).\n`;
  await tab.openFile(
    "my folds.pl",
    Buffer.from(fold("sum", 0) + fold("product", 1) + fold("most", 2)),
  );
  await tab.click(tab.button("Find what recurs"));
  await tab.reload();
  await tab.click(tab.button("Examine 1"));
  await expect(page.locator("#posed .side")).toHaveCount(3);
  await tab.enter("auto");
  await expect(page.locator(".answer header")).toContainText("check(");
});

test("a dropped script is replayed", async ({ tab, page }) => {
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["g(a) =^= g(b)\nstep\n"], "talk.hopau"));
    return transfer;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(tab.log).toContainText("(node 1)");
});
