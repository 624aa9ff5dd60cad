// Makes the README's picture.

import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT } from "../common/project.js";
import { explore, launch, open, painted, scratchFolder } from "./browser.js";

const folder = scratchFolder();
copyFileSync(join(PROJECT, "scripts/sieve.gpm"), join(folder, "sieve.gpm"));
explore("sieve.html", ["asm", "--expand", "sieve.gpm"], folder);

const browser = await launch();
const { page } = await open(browser, join(folder, "sieve.html"), { viewport: { width: 1366, height: 620 }, deviceScaleFactor: 1.5 });
await page.locator("#calls .name", { hasText: "LET" }).first().click();
await page.mouse.move(0, 0);
await painted(page);
await page.screenshot({ path: join(PROJECT, "docs/images/explore.png") });
await browser.close();
