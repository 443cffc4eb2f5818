// Takes the README's screenshot from dist/: the first screen.

import { fileURLToPath } from "node:url";

import { DESKTOP, DIST, launchChromium, settled } from "./lib/chromium.mjs";
import { serve } from "./serve.mjs";

const [server, browser] = await Promise.all([serve(DIST), launchChromium()]);
const page = await browser.newPage({ viewport: DESKTOP, deviceScaleFactor: 1.5 });
await page.goto(server.url);
await page.getByRole("spinbutton", { name: "horizon" }).waitFor();
await settled(page);
await page.getByText("Nothing that can be observed").waitFor();
await page.screenshot({ path: fileURLToPath(new URL("../docs/screenshot.png", import.meta.url)) });
await Promise.all([browser.close(), server.close()]);
