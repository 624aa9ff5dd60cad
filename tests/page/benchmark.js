// Times a page in Chromium. The arguments are a page, or a command of which to make one.
//
//     npm run bench:page -- PAGE.html | COMMAND…

import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { explore, launch, open, painted, scratchFolder } from "./browser.js";

const LOADS = 5;
const CLICKS = 40;

const words = process.argv.slice(2);
const cwd = process.env.INIT_CWD ?? process.cwd();
if (words.length === 0) {
  console.error("error: name a page, or a language's command");
  process.exit(2);
}
const isPage = words.length === 1 && words[0].endsWith(".html");
const path = isPage ? resolve(cwd, words[0]) : join(scratchFolder(), "page.html");
if (!isPage) {
  const start = performance.now();
  process.stderr.write(explore(path, words, cwd).stderr);
  console.log(`written in ${Math.round(performance.now() - start)} ms`);
}
console.log(`${(statSync(path).size / 1e6).toFixed(1)} MB\n`);

function report(name, times) {
  times.sort((a, b) => a - b);
  const columns = [times[times.length >> 1], times.at(-1)].map((time) => `${Math.round(time)} ms`.padStart(9));
  console.log(name.padEnd(16) + columns.join(""));
}

/** From the browser's stamp on each event of a type to the end of the next frame. */
async function timeEvents(page, type, act) {
  const times = await page.evaluateHandle((type) => {
    const times = [];
    const time = ({ timeStamp }) => requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - timeStamp)));
    addEventListener(type, time, { capture: true });
    return times;
  }, type);
  await act();
  await painted(page);
  return times.jsonValue();
}

/** Clicks on something that `targets` matches, at even intervals through a list. */
function clickThrough(page, list, targets) {
  return timeEvents(page, "click", async () => {
    for (let index = 0; index < CLICKS; index++) {
      await page.locator(list).evaluate((box, share) => box.scrollTo(0, share * box.scrollHeight), index / (CLICKS - 1));
      await painted(page);
      const all = page.locator(`${list} ${targets}`);
      const count = await all.count();
      if (count > 0) await all.nth((index * 7) % count).click();
      await painted(page);
    }
  });
}

const browser = await launch();
console.log(`${"".padEnd(16)}   median    worst`);
const loads = [];
for (let load = 0; load < LOADS; load++) {
  const { page } = await open(browser, path);
  loads.push(await page.evaluate(() => performance.now()));
  await page.close();
}
report("usable", loads);

const { page, problems } = await open(browser, path);
report("call", await clickThrough(page, "#call-rows", ".name"));
report("source line", await clickThrough(page, "#source-rows", ".row"));
report("output", await clickThrough(page, "#output-rows", ".piece"));
const stepBack = async () => {
  for (let index = 0; index < CLICKS; index++) await page.click("#back");
};
report("step", await timeEvents(page, "click", stepBack));
report("open flame graph", await timeEvents(page, "click", () => page.click("[aria-controls=flame]")));
const clickBoxes = async () => {
  const { x, y, width } = await page.locator("#flame-boxes").boundingBox();
  for (let index = 0; index < CLICKS; index++) {
    await page.mouse.click(x + (0.9 * width * (index + 0.5)) / CLICKS, y + 30);
    await painted(page);
  }
};
report("flame graph", await timeEvents(page, "click", clickBoxes));
report("key in search", await timeEvents(page, "input", () => page.locator("#query").pressSequentially("checking for", { delay: 150 })));
console.log(`\n${await page.locator("#calls-note").textContent()}`);
await browser.close();
if (problems.length > 0) throw new Error(problems.join("\n"));
