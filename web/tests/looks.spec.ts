import { AxeBuilder } from "@axe-core/playwright";

import { expect, PROJECT, test } from "./support";

const SCREENS = {
  projector: { width: 1920, height: 1080 },
  laptop: { width: 1366, height: 768 },
  phone: { width: 320, height: 640 },
};

for (const [screen, viewport] of Object.entries(SCREENS)) {
  for (const colorScheme of ["light", "dark"] as const) {
    test.describe(`on a ${screen}, ${colorScheme}`, () => {
      test.use({
        viewport,
        colorScheme,
        hasTouch: screen === "phone",
        isMobile: screen === "phone",
      });

      test("everything fits, and axe finds no fault", async ({ tab, page }, info) => {
        const inspect = async (name: string): Promise<void> => {
          await page.screenshot({ path: info.outputPath(`${name}.png`) });
          await expect(tab.field).toBeInViewport();
          const overflows = (parts: Element[]): string[] =>
            parts
              .filter((part) => part.scrollWidth > part.clientWidth)
              .map((part) => part.id || part.tagName);
          expect(
            await page.locator("html, #scroller, #board, #now").evaluateAll(overflows),
          ).toEqual([]);
          const { violations } = await new AxeBuilder({ page }).analyze();
          expect(
            violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          ).toEqual([]);
        };
        await inspect("welcome");
        await tab.click(tab.button(/^Both: sums/));
        await tab.enter("auto brief", "goto 1", "all");
        await inspect("prompt");
        if (screen === "phone") {
          await tab.button("Derivation").click();
          await inspect("board");
        }
        await tab.button("More").click();
        await inspect("more");
        await page.keyboard.press("Escape");
        await tab.button("Sessions").click();
        await inspect("sessions");
      });
    });
  }
}

test("the picture of the README shows a real pairing", async ({ tab, page }, info) => {
  await page.setViewportSize({ width: 1280, height: 800 });
  await tab.enter(
    "ac +",
    "\\x. g(x) + a + b =^= \\x. b + c + g(a)",
    "step",
    "pick 1",
    "auto brief",
    "goto 1",
  );
  await page.getByLabel("Arguments on the left").getByRole("button", { name: "g(x)" }).click();
  await expect(page.getByRole("button", { pressed: true })).toHaveCount(1);
  await page.getByLabel("Arguments on the right").getByRole("button", { name: "g(a)" }).click();
  await tab.button("Pair them").hover();
  await expect(page.locator("#ghost")).toHaveText("pair g(x), g(a) at X1");
  await page.screenshot({
    path: process.env.HOPAU_BLESS ? `${PROJECT}/docs/browser.png` : info.outputPath("browser.png"),
  });
});
