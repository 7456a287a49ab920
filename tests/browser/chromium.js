// Starts the system's Chromium: the one that CHROMIUM names, or the first on the PATH.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const onPath = (/** @type {string} */ name) =>
  (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));

export const launch = () =>
  chromium.launch({
    executablePath:
      process.env.CHROMIUM ??
      ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath).find(existsSync),
    args: ["--disable-gpu", "--disable-quic"],
  });
