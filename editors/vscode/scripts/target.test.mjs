import assert from "node:assert/strict";
import { test } from "node:test";
import { targetOf } from "./target.mjs";

test("each platform gets VS Code's name for it", () => {
  assert.equal(targetOf("linux", "x64", "ID=debian\n"), "linux-x64");
  assert.equal(targetOf("linux", "arm", "ID=raspbian\n"), "linux-armhf");
  assert.equal(targetOf("linux", "arm64", 'NAME="Alpine Linux"\nID=alpine\n'), "alpine-arm64");
  assert.equal(targetOf("darwin", "arm64", ""), "darwin-arm64");
  assert.equal(targetOf("linux", "arm", "ID=alpine\n"), undefined);
  assert.equal(targetOf("freebsd", "x64", ""), undefined);
});
