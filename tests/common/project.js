// Where the checkout and the program under test are.

import { resolve } from "node:path";

export const PROJECT = resolve(import.meta.dirname, "../..");

const TARGET = resolve(PROJECT, process.env.CARGO_TARGET_DIR ?? "target");

export const BINARY = resolve(process.env.GPM903 ?? resolve(TARGET, "debug/gpm903"));
