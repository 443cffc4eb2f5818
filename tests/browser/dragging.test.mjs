// What a step of a drag changes, and how soon.

import assert from "node:assert/strict";
import test from "node:test";

import * as user from "./user.mjs";

test("the number and its edge follow the pointer before the next frame", async () => {
  const page = await user.start();
  await user.openExample(page, "worked example");
  const name = "probability from s3 to s2";
  await user.pullNumber(page, name, 15);
  const seen = await user.number(page, name).evaluateHandle((number) => {
    const widths = () =>
      [...document.querySelectorAll(".edge [stroke-width]")].map((edge) => edge.outerHTML).join();
    const sibling = document.querySelector("[aria-label='probability from s3 to s4']");
    const [before, seen] = [widths(), {}];
    // This listener runs after the page's own, within the same event.
    addEventListener("pointermove", () => {
      const values = [number.ariaValueNow, sibling.ariaValueNow];
      Object.assign(seen, { values, hasEdgeChanged: widths() !== before });
    });
    return seen;
  });
  const { x, y } = await user.centre(user.number(page, name));
  await page.mouse.move(x + 90, y);
  assert.deepEqual(await seen.jsonValue(), { values: ["0.8", "0.2"], hasEdgeChanged: true });
});

test("a lone move is followed without waiting for its frame, and only once", async () => {
  const page = await user.start();
  await user.pullNumber(page, "rate of s4", 10);
  const number = user.number(page, "rate of s4");
  const seen = await number.evaluate(async (number) => {
    const { x, y } = number.getBoundingClientRect();
    const pause = () => new Promise((resolve) => setTimeout(resolve, 30));
    const move = (type, right) =>
      new PointerEvent(type, { isPrimary: true, clientX: x + right, clientY: y });
    const after = async (event) => {
      dispatchEvent(event);
      await pause();
      return Number(number.ariaValueNow);
    };
    await pause();
    const [lone, hasty] = [move("pointerrawupdate", 100), move("pointerrawupdate", 200)];
    Object.defineProperty(hasty, "timeStamp", { value: lone.timeStamp + 1 });
    const events = [lone, move("pointermove", 100), hasty, move("pointermove", 200)];
    const seen = [Number(number.ariaValueNow)];
    for (const event of events) seen.push(await after(event));
    return seen;
  });
  const changes = seen.slice(1).map((value, at) => Math.sign(value - seen[at]));
  assert.deepEqual(changes, [1, 0, 0, 1]);
});

test("a long wait dims what is outdated, until its answer comes", async () => {
  const page = await user.start();
  await user.openTab(page, "Why");
  const release = await page.evaluateHandle(() => {
    const [send, held] = [Worker.prototype.postMessage, []];
    Worker.prototype.postMessage = function (message) {
      held.push(() => send.call(this, message));
    };
    return () => {
      Worker.prototype.postMessage = send;
      held.forEach((post) => post());
    };
  });
  const allHave = (opacity) =>
    ["canvas", "#pair-distance", ".answer"].every(
      (part) => getComputedStyle(document.querySelector(part)).opacity === opacity,
    );
  await user.number(page, "rate of s4").press("ArrowUp");
  await page.waitForFunction(allHave, "0.6");
  await release.evaluate((release) => release());
  await user.settled(page);
  assert.ok(await page.evaluate(allHave, "1"));
});

test("a drag leaves the toolbar, the axes and the status bar alone, until it ends", async () => {
  const page = await user.start();
  await user.openExample(page, "worked example");
  const before = await user.distance(page);
  await user.pullNumber(page, "rate of s4", 10);
  await user.settled(page);
  const touched = await page.evaluateHandle(() => {
    const touched = [];
    const observer = new MutationObserver((changes) =>
      touched.push(...changes.map((change) => change.target.nodeName)),
    );
    const all = { subtree: true, childList: true, attributes: true, characterData: true };
    for (const part of document.querySelectorAll("header, .caption, .axes, .legend, #summary")) {
      observer.observe(part, all);
    }
    return touched;
  });
  const { x, y } = await user.centre(user.number(page, "rate of s4"));
  await page.mouse.move(x + 60, y, { steps: 10 });
  assert.ok((await user.distance(page)) < before);
  assert.deepEqual(await touched.jsonValue(), []);
  await page.mouse.up();
  assert.notDeepEqual(await touched.jsonValue(), []);
});

/** A walk on 0 to 8 that stays put half of the time, and at either end for ever. */
function lazyWalk() {
  const states = Array.from({ length: 9 }, (_, at) => ({
    name: `w${at}`,
    label: at === 8 ? "won" : "",
    rate: 1,
    next: at % 8 ? { [`w${at - 1}`]: 0.25, [`w${at}`]: 0.5, [`w${at + 1}`]: 0.25 } : { [`w${at}`]: 1 },
    position: [190 * (at % 3), 190 * Math.floor(at / 3)],
  }));
  return JSON.stringify({ version: 1, discount: 1, states });
}

test("dragging a probability of a lazy walk at discount 1 stays live and exact", async () => {
  const page = await user.start();
  await user.chooseFiles(page, { "walk.json": lazyWalk() });
  await user.state(page, "w0").click({ position: { x: 40, y: 25 } });
  await user.state(page, "w4").click({ position: { x: 40, y: 25 }, modifiers: ["Shift"] });
  const name = "probability from w4 to w5";
  const from = await user.centre(user.number(page, name));
  await user.pull(page, from);
  for (const pixels of [15, 60, 150, 219, -45, -72]) {
    await page.mouse.move(from.x + pixels, from.y, { steps: 3 });
    const up = await user.valueOf(page, name);
    user.assertNear(up, 0.25 + pixels / 300, 0.006);
    // The walk from 0 never moves, so the distance is the chance of ever getting from 4 to 8. Both
    // halves are fair, so that is the chance that a move from 4 goes up.
    const down = await user.valueOf(page, "probability from w4 to w3");
    user.assertNear(await user.distance(page), up / (up + down));
    assert.doesNotMatch(await page.locator("#pair-distance").textContent(), /to/);
  }
});
