// What must be in view on a laptop, and what must not be covered on a phone.

import assert from "node:assert/strict";
import test from "node:test";

import { PHONE, assertAccessible } from "./harness.mjs";
import * as user from "./user.mjs";

async function assertNeedsNoScroll(page, locator) {
  const [{ y, height }, room] = await Promise.all(
    [locator, page.locator(".scroller")].map((one) => one.boundingBox()),
  );
  assert.equal(await page.locator(".scroller").evaluate((one) => one.scrollTop), 0);
  assert.ok(y + height <= room.y + room.height, `${locator} ends below its panel`);
}

test("on a laptop, Over time shows its plot and all its buttons", async () => {
  const page = await user.start({ hash: "" });
  for (const title of ["Illness and death", "Machines and spares"]) {
    await user.openExample(page, title);
    await user.openTab(page, "Over time");
    await assertNeedsNoScroll(page, user.button(page, "Copy for PRISM"));
  }

  const long = `ctmc
    module queue length : [0..99];
      [] length < 99 -> 1 : (length' = length + 1);
      [] length > 0 -> 2 : (length' = length - 1);
    endmodule
    label "empty" = length = 0;`;
  await user.chooseFiles(page, { "long.sm": long });
  await page.getByText("100 classes").waitFor();
  await user.button(page, "time").click();
  await user.openTab(page, "Over time");
  await assertNeedsNoScroll(page, page.locator(".figure"));
  await assertNeedsNoScroll(page, user.button(page, "Copy for PRISM"));
});

test("a number does not pass its focus on to one of the next model", async () => {
  const page = await user.start({ viewport: PHONE });
  await user.pullNumber(page, "rate of s4", 40);
  await page.mouse.up();
  await page.keyboard.press("ArrowUp");
  assert.equal(await page.locator(".number:focus-visible").count(), 1);
  await user.chooseFiles(page, { "queue.csv": user.queue(12) });
  await page.getByText("12 classes").waitFor();
  assert.equal(await page.locator(".number:focus").count(), 0);

  // A drop, a link or Undo opens a model without taking the focus away.
  await user.number(page, "rate of q3").focus();
  await page.keyboard.press("Control+z");
  await user.number(page, "rate of s4").waitFor();
  assert.equal(await page.locator(".canvas:focus").count(), 1);
});

test("on a phone, a remark about the model has room of its own", async () => {
  const page = await user.start({ viewport: PHONE });
  await user.chooseFiles(page, { "queue.csv": user.queue(3) });
  const remark = page.locator(".notice", { hasText: "has no labels" });
  await remark.waitFor();
  await user.settled(page);
  for (const top of [0, 200, 2000]) {
    await page.evaluate((top) => scrollTo({ top }), top);
    const [bar, { y, height }, heatmap] = await Promise.all(
      [page.locator(".pair"), remark, page.locator(".heatmap")].map((one) => one.boundingBox()),
    );
    assert.ok(bar.y + bar.height <= y && y + height <= heatmap.y);
  }
  await assertAccessible(page);
  await user.button(page, "Dismiss").click();
  await remark.waitFor({ state: "detached" });
});
