import { ENDLESS, expect, sum, test } from "./support";

function nested(depth: number, leaf: string): string {
  return "g(".repeat(depth) + leaf + ")".repeat(depth);
}

test("a search shows its progress, stops, and gives what it has", async ({ tab, page }) => {
  await tab.enter(...ENDLESS);
  await tab.field.fill("all exhaustive");
  await tab.field.press("Enter");
  await expect(page.locator("#progress")).toHaveText(/\d steps/);
  await tab.field.fill("still typing");
  await expect(page.locator("#typed")).toHaveText("still typing");
  await tab.field.fill("state");
  await tab.field.press("Enter");
  await expect(page.locator("#waiting")).toHaveText("state");
  await tab.click(tab.button("Stop"));
  await expect(page.locator("#waiting")).toBeHidden();
  await expect(tab.log).toContainText(
    /Incomplete: stopped at your request, with \d+\s+generalization/,
  );
  await tab.enter("undo");
  await expect(tab.log).toContainText("At node 0");
});

test("where the module cannot be suspended its worker is ended, and the session survives", async ({
  tab,
  page,
}) => {
  await page.addInitScript(() => {
    const without = "delete WebAssembly.Suspending; delete WebAssembly.promising;";
    Reflect.deleteProperty(WebAssembly, "Suspending");
    globalThis.Blob = class extends Blob {
      constructor(parts: BlobPart[] = [], options?: BlobPropertyBag) {
        super(options?.type === "text/javascript" ? [without, ...parts] : parts, options);
      }
    };
  });
  await page.reload();
  await tab.field.fill([...ENDLESS, "all exhaustive"].join("\n"));
  await tab.field.press("Enter");
  await expect(tab.log).toContainText("all exhaustive");
  await expect(tab.button("Stop")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(tab.log).toContainText("stopped: at your request, before there was an answer");
  await tab.enter("undo");
  await expect(tab.log).toContainText("At node 0");

  // Its first answers come at once, and its last take long.
  const graph = (stem: string, stride: number) =>
    Array.from({ length: 12 }, (_, at) => `g(${stem}${at % 7}, ${stem}${(at * stride + 1) % 5})`);
  await tab.field.fill(`${graph("a", 2).join(" + ")} =^= ${graph("b", 3).join(" + ")}\nall`);
  await tab.field.press("Enter");
  await expect(page.locator("#progress")).toHaveText(/answers? so far/);
  await tab.click(tab.button("Stop"));
  await expect(tab.log).toContainText(/stopped: at your request, with \d+ answers? found/);
  await tab.click(tab.button(/^Search as far again/));
  await expect(page.locator(".answers h2")).toHaveText(/^Incomplete/);
});

test("a reload in the middle of a search keeps what came before it", async ({ tab, page }) => {
  await tab.field.fill([...ENDLESS, "all exhaustive"].join("\n"));
  await tab.field.press("Enter");
  await expect(tab.log).toContainText("all exhaustive");
  await expect(tab.button("Stop")).toBeVisible();
  await page.reload();
  await expect(page.locator("#status")).toHaveText("node 1, 2 open");
});

test("what overflows the browser's stack is refused, and the session survives", async ({ tab }) => {
  const wide = (stem: string) => `s(${sum(stem, 30_000).replaceAll(" +", ",")})`;
  const script = `assoc s\n${wide("a")} =^= ${wide("b")}\ncheck ${wide("X")}`;
  await tab.openFile("wide.hopau", Buffer.from(script));
  await expect(tab.log).toContainText("deeper than the browser's stack allows");
  await tab.enter("pick 1");
  await expect(tab.page.getByRole("heading", { name: "State at node 1" })).toBeVisible();
});

test("the depth that the page states works, and more is refused", async ({ tab, page }) => {
  await tab.button("More").click();
  const stated = await page
    .getByRole("row", { name: /^Nesting/ })
    .getByRole("cell")
    .textContent();
  await page.keyboard.press("Escape");
  const depth = Number(stated?.replace(/\D/g, "")) - 2;

  for (const wrap of [
    (leaf: string) => nested(depth, leaf),
    (leaf: string) => `${"c + g(".repeat(depth / 2 - 1)}${leaf}${")".repeat(depth / 2 - 1)}`,
  ]) {
    await tab.enter(
      "ac +",
      `${wrap("a")} =^= ${wrap("b")}`,
      "lgg",
      "greedy",
      "all",
      "auto brief",
      "result",
      "proof",
    );
    await expect(tab.log.locator(".failure")).toHaveCount(0);
  }
  await tab.enter(`${nested(100_000, "a")} =^= b`);
  await expect(tab.log).toContainText(
    new RegExp(`nested too deeply: the limit is\\s+${stated?.replace(" ", "\\s+") ?? ""}`),
  );
  await expect(page.locator("#status")).toHaveText(/finished/);
});
