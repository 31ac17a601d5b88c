// The main jobs in Firefox and WebKit: from a file, in a narrow window, and by touch.

import { writeFileSync } from "node:fs";

import { expect, test } from "@playwright/test";

import { type Driver, firefox, webkit } from "./drivers";
import { ADDRESS, ENDLESS } from "./support";

const ENTER = "\uE007";

class Window {
  constructor(readonly send: Driver["send"]) {}

  /** Runs a function in the page. */
  run<A, R>(job: (argument: A) => R, argument?: A): Promise<R> {
    const script = `return (${job.toString()})(arguments[0])`;
    return this.send("script", { script, args: [argument ?? null] }) as Promise<R>;
  }

  async shows(selector: string, text: string | RegExp): Promise<void> {
    const read = (selector: string) => document.querySelector(selector)?.textContent ?? "";
    await expect.poll(() => this.run(read, selector), { timeout: 60_000 }).toMatch(text);
  }

  async settled(): Promise<void> {
    const isBusy = () => document.querySelector("#board")?.ariaBusy;
    await expect.poll(() => this.run(isBusy), { timeout: 60_000 }).toBe("false");
  }

  /** Touches the last visible element that fits a selector and has these words. */
  async tap(selector: string, words = ""): Promise<void> {
    const locate = ([selector, words]: [string, string]) => {
      const all = [...document.querySelectorAll<HTMLElement>(selector)];
      const element = all.findLast((it) => it.offsetWidth > 0 && it.textContent.includes(words));
      element?.scrollIntoView({ block: "center" });
      const box = element?.getBoundingClientRect();
      return box && { x: Math.round(box.x + box.width / 2), y: Math.round(box.y + box.height / 2) };
    };
    await expect
      .poll(() => this.run(locate, [selector, words]), { message: selector })
      .toBeTruthy();
    const actions = [
      // Two taps in quick succession would be a double one.
      { type: "pause", duration: 450 },
      { type: "pointerMove", ...(await this.run(locate, [selector, words])) },
      { type: "pointerDown", button: 0 },
      { type: "pointerUp", button: 0 },
      { type: "pause", duration: 100 },
    ];
    const finger = { type: "pointer", id: "finger", parameters: { pointerType: "touch" }, actions };
    await this.send("actions", { actions: [finger] });
  }

  async type(text: string): Promise<void> {
    await this.tap("#command");
    await this.run((text: string) => {
      document.querySelector("textarea")?.setRangeText(text, 0, 0, "end");
    }, text);
    const actions = ["keyDown", "keyUp"].map((type) => ({ type, value: ENTER }));
    await this.send("actions", { actions: [{ type: "key", id: "keys", actions }] });
  }

  async open(url: string): Promise<void> {
    await this.send("go", { url });
    await this.settled();
  }

  /** Closes the window, and goes on in a new one. */
  async replace(): Promise<void> {
    const { handle } = (await this.send("newWindow", { type: "tab" })) as { handle: string };
    await this.send("closeWindow");
    await this.send("switchWindow", { handle });
  }
}

for (const launch of [firefox, webkit]) {
  test(`${launch.name} does the main jobs from a file, by touch`, async () => {
    const info = test.info();
    test.setTimeout(300_000);
    const driver = await launch(info.outputPath("profile"));
    const window = new Window(driver.send);
    try {
      await driver.send("resize", { width: 500, height: 900 });
      await window.open(ADDRESS);

      await test.step("solve an example on the board", async () => {
        await window.tap("#welcome .card", "Both: sums");
        await window.shows("#status", "node 0");
        await window.settled();
        await window.tap("button.problem");
        await window.shows("#pairing", "left");
        await window.tap("[data-key='left 0']");
        await window.shows("#pairing [aria-pressed=true]", "g(x)");
        await window.tap("[data-key='right 2']");
        await window.tap(".preview .primary");
        await window.shows("#status", "node 2");
        await window.tap("#moves button", "auto");
        await window.shows(".answer header", /λx\. g\(X\d\(x\)\)/);
        const picture = (await driver.send("screenshot")) as string;
        writeFileSync(info.outputPath("board.png"), Buffer.from(picture, "base64"));
      });

      await test.step("reload, close, and find it again", async () => {
        await driver.send("reload");
        await window.shows("#status", "finished");
        await window.replace();
        await window.open(ADDRESS);
        await window.tap("#go-on");
        await window.shows("#status", "finished");
        await window.shows("#log", "pair g(x), g(a) at X1");
      });

      await test.step("copy a link, and follow it", async () => {
        await window.tap("#top [data-share]");
        await window.shows("#log", "Copied a link");
        const link = await window.run(
          () => document.querySelector<HTMLAnchorElement>("#log a")?.href,
        );
        await window.replace();
        await window.open(`${link ?? ""}.`);
        await window.shows("#status", "node 0");
        await window.type("sessions");
        await window.shows("#log .sessions li:nth-child(2)", "x. g(x) + a + b ≜");
      });

      await test.step("drop a script, and present it", async () => {
        await window.run(() => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File(["# A talk\n\ng(a) =^= g(b)\nstep\n"], "talk.hopau"));
          dispatchEvent(Object.assign(new Event("drop"), { dataTransfer }));
        });
        await window.tap("#log button", "Present talk.hopau");
        await window.tap("#talk button", "Next");
        await window.shows("#beat", "1 / 2");
        await window.tap("#talk button", "End");
      });

      await test.step("stop a search", async () => {
        await window.type([...ENDLESS, "all exhaustive"].join("\n"));
        await window.shows("#log", "all exhaustive");
        await window.tap("#working button", "Stop");
        await window.shows("#log", /stopped:? at your request/);
        await window.shows("#status", "node 1, 2 open");
      });
    } finally {
      driver.quit();
    }
  });
}
