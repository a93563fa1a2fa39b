// What the tests that drive Chromium share.
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";

export async function eventually(what, check) {
  for (let tries = 0; tries < 600; tries++) {
    if (await check()) return;
    await sleep(100);
  }
  throw new Error(`timed out waiting for ${what}`);
}

export function browserOptions() {
  return {
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1",
    ],
  };
}
