// A talk on a projector.

import { expect, sum, test } from "./support";

test.use({ viewport: { width: 1024, height: 768 } });

const TALK = "# A talk\n\ng(a) =^= g(b)\n# What comes next?\nstep\nauto\n";

test("a talk gives nothing away, goes by any keys, and stays at its end", async ({ tab, page }) => {
  const beat = page.locator("#beat");
  const press = async (key: string, place: number): Promise<void> => {
    await page.keyboard.press(key);
    await tab.settled();
    await expect(beat).toHaveText(`${place} / 4`);
  };
  await tab.openFile("talk.hopau", Buffer.from(TALK));
  await expect(tab.status).toHaveText(/finished/);
  await tab.click(tab.button("Present"));
  await expect(tab.board).toBeHidden();
  await expect(tab.log).not.toContainText("X1");
  await press("ArrowDown", 1);
  await expect(page.locator("#tree .node")).toHaveCount(1);
  await press("PageDown", 2);
  await press("ArrowUp", 1);
  await tab.click(tab.button("Back"));
  for (const place of [1, 2, 3, 4, 4]) await press("Enter", place);
  await press("ArrowLeft", 3);
  await expect(tab.status).toHaveText("node 1, 1 open");
});

test("a large proof follows its step, and takes the window with zoom and fit", async ({
  tab,
  page,
}, info) => {
  const side = (stem: string) =>
    `p(${[1, 2, 3].map((n) => `q(g(h(${stem}${n})), k(g(${stem}${n}), c), h(g(g(${stem}))))`).join(", ")})`;
  await tab.enter(`${side("a")} =^= ${side("b")}`, "step 25");
  const [proof, latest] = [page.locator("#proof"), page.locator("#proof .latest > *")];
  const type = () =>
    page
      .locator("#proof .label")
      .first()
      .evaluate((label) => parseFloat(getComputedStyle(label).fontSize));
  const overflow = () => proof.evaluate((pane) => pane.scrollWidth - pane.clientWidth);
  await expect(latest).toBeInViewport({ ratio: 0.9 });
  expect(await type()).toBeGreaterThanOrEqual(12);

  await tab.button("Enlarge the proof").click();
  expect((await proof.boundingBox())?.width).toBe(1024);
  await tab.enter("step 9");
  await expect(latest).toBeInViewport({ ratio: 0.9 });
  await page.screenshot({ path: info.outputPath("proof.png") });
  await tab.button("Zoom in").click();
  expect(await type()).toBeGreaterThanOrEqual(15);
  expect(await overflow()).toBeGreaterThan(0);
  await tab.button("Fit").click();
  expect(await overflow()).toBe(0);

  for (const [name, id] of Object.entries({
    Log: "scroller",
    State: "now",
    Terms: "now",
    Explored: "tree",
  })) {
    await tab.button(name).click();
    expect((await page.locator(`#${id}`).boundingBox())?.width).toBe(1024);
    await page.screenshot({ path: info.outputPath(`${name}.png`) });
  }
  await page.keyboard.press("Escape");
  await expect(tab.log).toBeVisible();
  await expect(proof).toBeVisible();
});

test("all that is cut short says so, and opens", async ({ tab, page }) => {
  const side = (stem: string) => `p(${sum(stem, 60).replaceAll(" +", ",")}, c + d)`;
  await tab.enter("ac +", `${side("a")} =^= ${side("b")}`, "step");
  await expect(page.locator("#axioms")).toBeInViewport({ ratio: 1 });
  await tab.button("The whole problem").click();
  await expect(page.locator("#posed .side").last()).toBeInViewport();

  await page.locator(".state").getByRole("button", { name: /more$/ }).click();
  await expect(page.locator("button.problem").nth(40)).toBeAttached();
  await tab.enter(`${side("a")} =^= ${side("b")}`, "auto brief");
  const nodes = page.locator("#tree .node");
  const before = await nodes.count();
  await page.locator("#tree .more").first().click();
  await expect.poll(() => nodes.count()).toBeGreaterThan(before);

  await tab.enter(
    "g(a, a) + g(b, b) + g(c, c) + g(d, d) =^= g(a, b) + g(b, c) + g(c, d) + g(d, a) + e",
    "all",
  );
  const answers = page.locator(".answer");
  const shown = await answers.count();
  await page.locator(".answers .more").click();
  await expect.poll(() => answers.count()).toBeGreaterThan(shown);
});

test("the best branches lead to a least answer, and each sign has one meaning", async ({
  tab,
  page,
}) => {
  await tab.enter(
    "ac +",
    "f(a) + g(b) + h(c,d) + a + b + k(k(a)) + e =^= g(c) + h(c,e) + b + f(d) + k(k(b)) + d + e + m",
  );
  const marks = page.locator(".branch .mark");
  for (const button of ["Best first", "Only ✓"]) {
    await tab.click(tab.button(button));
    await expect(marks).toHaveText(Array<RegExp>(10).fill(/✓/));
  }
  await expect(page.locator(".choice footer")).toContainText("✓ leads to a least answer");
  await tab.click(page.locator("#words .chip"));
  await tab.enter("all");
  await expect(page.locator(".answer").first()).toContainText("✓ least general");
  await tab.enter("derive 1");
  await expect(page.locator("#tree .legend")).toHaveText("✓ least general");
  await expect(page.locator("#tree")).not.toContainText("★");
});

test("after a poor choice, the answers are not called the minimal complete set", async ({
  tab,
  page,
}) => {
  await tab.enter("comm f", "f(a, g(b)) =^= f(g(c), a)", "pick 1", "all");
  const answers = page.locator(".answers");
  await expect(answers).not.toContainText("minimal complete set");
  await expect(answers).toContainText("may have ruled out better answers");
  await tab.click(tab.button("Solve the whole problem"));
  await expect(answers).toContainText("The minimal complete set");
});
