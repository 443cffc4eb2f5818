import assert from "node:assert/strict";
import test from "node:test";

import * as user from "./user.mjs";

/** The middle of a cell, found from the outline of the selected one at `known`. */
async function cell(page, [row, column], known = [0, 3]) {
  const box = await page
    .locator(".marks .chosen")
    .evaluate((outline) => outline.getBoundingClientRect().toJSON());
  const [x, y, width] = [box.x + box.width / 2, box.y + box.width / 2, box.width + 4];
  return { x: x + (column - known[1]) * width, y: y + (row - known[0]) * width, width };
}

function colourAt(page, { x, y, width }) {
  return page.locator("canvas").evaluate(
    (canvas, at) => {
      const box = canvas.getBoundingClientRect();
      const [x, y] = [at.x - box.x, at.y - box.y].map((length) => length * devicePixelRatio);
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      copy.drawImage(canvas, -Math.round(x), -Math.round(y));
      return [...copy.getImageData(0, 0, 1, 1).data];
    },
    { x: x - width / 3, y: y - width / 3 },
  );
}

test("a cell lights up its states and the reverse, and a click selects it", async () => {
  const page = await user.start();
  const at = await cell(page, [1, 2]);
  await page.mouse.move(at.x, at.y);
  assert.equal(await page.locator(".halo.lit").getAttribute("d"), "M220,0h0M220,220h0");
  assert.deepEqual(await page.locator(".tip > *").allTextContents(), [
    "0.5000",
    "s2",
    "against s3",
  ]);
  await page.mouse.click(at.x, at.y);
  assert.deepEqual(await user.pair(page), ["s2", "s3"]);
  user.assertNear(await user.distance(page), 0.5);
  await user.state(page, "s2").hover();
  assert.equal(await page.locator(".marks .lit").count(), 1);
  await page.mouse.move(30, 600);
  assert.equal(await page.locator(".marks .lit").count(), 0);
});

test("it is sharp on a dense screen, repaints during a drag, and exactly 0 is white", async () => {
  const page = await user.start({ deviceScaleFactor: 2 });
  const density = await page
    .locator("canvas")
    .evaluate((canvas) => canvas.width / canvas.clientWidth);
  user.assertNear(density, 2, 0.01);
  await user.openExample(page, "Bisimilar states");
  const at = await cell(page, [0, 1], [0, 1]);
  assert.deepEqual(await colourAt(page, at), [255, 255, 255, 255]);
  assert.deepEqual(await page.locator(".badges .class").allTextContents(), [
    "≡A",
    "≡A",
    "≡B",
    "≡B",
  ]);
  await user.pullNumber(page, "probability from s1 to s3", 8);
  assert.ok((await user.distance(page)) < 0.02);
  const [red, , blue] = await colourAt(page, at);
  assert.ok(red > 230 && blue < 60, "nearly 0 is yellow");
});

test("clustering brings the closest states together, and the scale can be fitted", async () => {
  const page = await user.start();
  await user.button(page, "Cluster").click();
  await user.button(page, "Fitted").click();
  assert.match(await page.locator(".legend").textContent(), /0\.7\+/);
  await user.type(user.field(page, "Second state of the pair"), "s1");
  await user.settled(page);
  await page.locator("canvas").press("ArrowRight");
  assert.deepEqual(await user.pair(page), ["s1", "s3"]);
});

test("it zooms in on a large model until one cell can be told from the next", async () => {
  const page = await user.start();
  await user.chooseFiles(page, { "queue.csv": user.queue(400) });
  await page.getByText("400 classes").waitFor();
  const middle = await user.centre(page.locator("canvas"));
  await page.mouse.move(middle.x, middle.y);
  for (let turn = 0; turn < 10; turn++) await page.mouse.wheel(0, -200);
  await page.mouse.click(middle.x, middle.y);
  const before = await user.pair(page);
  const { width } = await page.locator(".marks .chosen").boundingBox();
  assert.ok(width > 25);
  await user.drag(page, middle, { x: middle.x - 2 * width, y: middle.y });
  await page.mouse.click(middle.x, middle.y);
  const after = await user.pair(page);
  assert.ok(after[0] === before[0] && Number(after[1].slice(1)) > Number(before[1].slice(1)));
  await user.button(page, "Show all pairs").click();
  assert.ok((await page.locator(".marks .chosen").boundingBox()).width < width / 2);
});

test("a selected state tints the others and lists its nearest neighbours", async () => {
  const page = await user.start();
  await user.state(page, "s1").click();
  assert.equal(await page.locator(".halo.tint").count(), 3);
  const nearest = page.getByRole("group", { name: "Nearest states" }).getByRole("button");
  assert.deepEqual((await nearest.allTextContents()).slice(1), ["s4 0.2265", "s2 0.5000"]);
  await nearest.first().click();
  assert.deepEqual(await user.pair(page), ["s1", "s3"]);
});

test("a distance that is only roughly known never passes for an exact one", async () => {
  const page = await user.start();
  const note = page.locator(".legend").getByText(/^\? may be off by 0\.\d+$/);
  assert.equal(await note.count(), 0);
  await user.button(page, "Advanced").click();
  await user.field(page, "Method").selectOption("Iterate from 0 and 1");
  await user.type(page.getByRole("textbox", { name: "Steps" }), "1");
  await note.waitFor();
  await user.settled(page);
  assert.match(await page.locator("#summary").textContent(), /within 0\.\d+ /);
  const bounds = await page.locator("#pair-distance").textContent();
  assert.match(bounds, / to /);
  const at = await cell(page, [0, 3]);
  await page.mouse.move(at.x, at.y);
  assert.equal(await page.locator(".tip b").textContent(), bounds);
  await user.state(page, "s1").click();
  await page.locator(".badges .value", { hasText: /^δ 0\.\d\d\?$/ }).first().waitFor();
  await page.locator(".nearest button", { hasText: /^s4 0\.\d\d\?$/ }).waitFor();
});
