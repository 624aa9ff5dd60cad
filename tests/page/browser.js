// Writing a page with gpm903, and opening it in Chromium.

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { BINARY } from "../common/project.js";

export const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 780 };

export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((it) => join(it, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error("cannot find Chromium; put it on the path, or set CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

const scratch = mkdtempSync(join(tmpdir(), "gpm903-page-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** A new folder that lasts as long as the process. */
export function scratchFolder() {
  return mkdtempSync(join(scratch, "run-"));
}

/** Runs `gpm903 explore` in `cwd`, and gives its exit status and messages. */
export function explore(page, command, cwd) {
  const { error, status, stderr } = spawnSync(BINARY, ["explore", "-o", page, ...command], { cwd, encoding: "utf8" });
  if (error) throw new Error(`cannot run ${BINARY}; run cargo build, or set GPM903`, { cause: error });
  if (status !== 0 && status !== 1) throw new Error(stderr);
  return { status, stderr };
}

/** Opens a page with no network. Its `problems` are its errors, its dialogs and anything that it tries to fetch. */
export async function open(browser, path, options = {}) {
  const page = await browser.newPage({ viewport: LAPTOP, offline: true, ...options });
  const [url, problems] = [pathToFileURL(path).href, []];
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on("console", (message) => problems.push(message.text()));
  page.on("dialog", (dialog) => (problems.push(dialog.message()), dialog.dismiss()));
  page.on("request", (request) => request.url() !== url && problems.push(request.url()));
  await page.goto(url);
  await page.locator("#loading").waitFor({ state: "detached" });
  if ((await page.locator("body.ready").count()) === 0) throw new Error(await page.locator("#notices").innerText());
  await painted(page);
  return { page, problems };
}

/** Waits until all that has happened is on the screen. */
export function painted(page) {
  return page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
}
