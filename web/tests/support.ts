import { spawnSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateSync, inflateSync } from "node:zlib";

import { test as base, expect, type Locator, type Page } from "@playwright/test";

declare global {
  const hopau: { run(script: string): Promise<unknown[]> };
}

export const PROJECT = resolve(import.meta.dirname, "../..");
export const FILE = `${PROJECT}/target/web/hopau.html`;
export const ADDRESS = pathToFileURL(FILE).href;
export const BINARY = process.env.HOPAU ?? `${PROJECT}/target/release/hopau`;

export const WORK = ["assoc f", "f(a, b, c, d) =^= f(a, d)", "pick 2", "undo", "auto"];

export function sum(stem: string, length: number): string {
  return Array.from({ length }, (_, index) => `${stem}${index}`).join(" + ");
}

/** After these, `all exhaustive` does not end. */
export const ENDLESS = ["ac +", `${sum("a", 14)} =^= ${sum("b", 14)}`, "pick 1"];

export function linkOf(script: string | Buffer): string {
  return `${ADDRESS}#z=${deflateSync(script).toString("base64url")}`;
}

/** What the program prints for a script. */
export function native(script: string, flags: string[], cwd?: string): string {
  const run = spawnSync(BINARY, flags, {
    input: script,
    encoding: "utf8",
    maxBuffer: 1 << 30,
    cwd,
  });
  if (run.error) throw run.error;
  return run.stdout;
}

export function nativeReplies(script: string, cwd?: string): unknown[] {
  return native(script, ["--json"], cwd)
    .split("\n")
    .filter(Boolean)
    .map((line): unknown => JSON.parse(line));
}

/** The page, as a user finds its parts. */
export class Tab {
  readonly field: Locator;
  readonly log: Locator;
  readonly board: Locator;
  readonly status: Locator;

  constructor(readonly page: Page) {
    this.field = page.getByRole("textbox", { name: "Command" });
    this.log = page.getByRole("log");
    this.board = page.locator("#board");
    this.status = page.locator("#status");
  }

  async open(address = ADDRESS): Promise<this> {
    await this.page.goto(address);
    await this.settled();
    return this;
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.settled();
  }

  /** The script of the link that a click copies. */
  async linked(button: Locator): Promise<string> {
    const links = this.log.getByRole("link");
    const count = await links.count();
    await button.click();
    const [, packed = ""] = (await links.nth(count).getAttribute("href"))?.split("#z=") ?? [];
    return inflateSync(Buffer.from(packed, "base64url")).toString();
  }

  async settled(): Promise<void> {
    await expect(this.board).toHaveAttribute("aria-busy", "false");
  }

  async enter(...commands: string[]): Promise<void> {
    for (const command of commands) {
      await this.field.fill(command);
      await this.field.press("Enter");
    }
    await this.settled();
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async click(button: Locator): Promise<void> {
    await button.click();
    await this.settled();
  }

  /** The commands that the log has echoed. */
  commands(): Promise<string[]> {
    return this.log.locator(".command").allTextContents();
  }

  /** The name and the text of the file that a click downloads. */
  async download(button: Locator): Promise<[string, string]> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
    return [download.suggestedFilename(), await readFile(await download.path(), "utf8")];
  }

  async openFile(name: string, buffer: Buffer): Promise<void> {
    const [chooser] = await Promise.all([
      this.page.waitForEvent("filechooser"),
      this.button("Open").click(),
    ]);
    await chooser.setFiles({ name, mimeType: "text/plain", buffer });
  }
}

/** Every test also holds the page to making no request, and to having no error. */
export const test = base.extend<{ tab: Tab }>({
  tab: async ({ context, page }, use) => {
    const faults: string[] = [];
    context.on("request", (request) => {
      const isOwn = /^(blob|data):/.test(request.url()) || request.isNavigationRequest();
      if (!isOwn) faults.push(`request for ${request.url()}`);
    });
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => {
      if (message.type() === "error") faults.push(message.text());
    });
    await use(await new Tab(page).open());
    expect(faults).toEqual([]);
  },
});

export { expect };
