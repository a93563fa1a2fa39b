// Drives the packaged extension in code-server. usage: node vscode.mjs VSIX FOLDER
// Screenshots are left in FOLDER.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { chromium } from "playwright-core";
import { browserOptions, eventually } from "./browser.mjs";

const [vsix, folder] = process.argv.slice(2);
const project = `${folder}/games`;
const hostile = "it's \"a\" $(touch owned) ${userHome}.bas";
const sums = `0010 PRINT "HOW MANY";
0020 INPUT N
0030 FOR I=1 TO N
0040 GOSUB 0100
0050 NEXT I
0060 PRINT "THE SUM IS";S
0070 END
0100 REM ADD A SQUARE
0110 LET S=S+I*I
0120 RETURN
`;
const settings = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "git.enabled": false,
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "terminal.integrated.gpuAcceleration": "off",
};

async function freePort() {
  const probe = createServer();
  await new Promise((listening) => probe.listen(0, "127.0.0.1", listening));
  const { port } = probe.address();
  probe.close();
  return port;
}

function startCodeServer(port) {
  const entry = new URL("node_modules/code-server/out/node/entry.js", import.meta.url).pathname;
  const common = [entry, "--user-data-dir", `${folder}/user`, "--extensions-dir", `${folder}/extensions`];
  common.push("--disable-telemetry", "--disable-update-check");
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: `${folder}/config`, XDG_DATA_HOME: `${folder}/data` };
  execFileSync(process.execPath, [...common, "--install-extension", vsix], { env, stdio: "inherit" });
  const serve = ["--bind-addr", `127.0.0.1:${port}`, "--auth", "none", "--disable-workspace-trust", "--disable-proxy"];
  return spawn(process.execPath, [...common, ...serve], { env, detached: true, stdio: "ignore" });
}

async function tryEverything(page) {
  const press = (keys) => page.keyboard.press(keys);
  const shoot = (name) => page.screenshot({ path: `${folder}/${name}.png` });
  const squeezed = (text) => text.replace(/\s/g, "");
  const shows = async (selector, text) => squeezed((await page.locator(selector).allInnerTexts()).join("")).includes(squeezed(text));
  const sees = (selector, text) => eventually(`${text} in ${selector}`, () => shows(selector, text));
  /** VS Code drops a key that comes before it is ready, so this presses the keys again every few seconds. */
  const pressUntil = (keys, selector, text) => {
    let pressedAt = -Infinity;
    return eventually(`${text} in ${selector} after ${keys}`, async () => {
      if (performance.now() - pressedAt > 4000) {
        // A widget may have opened too early, with nothing in it.
        if (pressedAt > 0) await press("Escape");
        await press(keys);
        pressedAt = performance.now();
      }
      return shows(selector, text);
    });
  };
  const open = async (name) => {
    await page.getByRole("treeitem", { name }).click();
    await sees(".tab.active", name);
    await page.locator(".editor-instance .view-lines").click();
  };
  const answer = async (question, text) => {
    await sees(".quick-input-widget", question);
    await page.locator(".quick-input-box input").fill(text);
    await press("Enter");
  };
  const pick = async (text, row) => {
    await page.locator(".quick-input-box input").fill(text);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: row }).first().click();
  };
  const command = async (title) => {
    await press("F1");
    await pick(`>${title}`, title);
  };
  const goTo = async (place) => {
    await pressUntil("Control+G", ".quick-input-widget", "Current Line");
    await answer("Current Line", `:${place}`);
  };

  await open("count.bas");
  await page.locator(".squiggly-error").first().waitFor();
  await sees('[id="status.editor.mode"]', "Tiny BASIC");
  await sees(".statusbar", "Dialect: toy");
  await shoot("opened");

  await goTo("4:6");
  await pressUntil("Control+Period", ".action-widget", "Use line 9");
  await shoot("quick-fix");
  await press("Escape");

  await command("Tiny BASIC: Renumber");
  await answer("first new line number", "100");
  await answer("step between", "5");
  await sees(".notifications-toasts", "Cannot renumber: line 4: there is no line 10");
  await goTo("4:6");
  await press("Shift+End");
  await page.keyboard.type("9");
  await page.locator(".squiggly-error").waitFor({ state: "detached" });

  await goTo("2:7");
  await pressUntil("F12", '[id="status.editor.selection"]', "Ln 5,");

  await command("Format Document");
  await sees(".view-lines", "0001 FOR I=1 TO 3");
  await command("Tiny BASIC: Renumber");
  await answer("first new line number", "100");
  await answer("step between", "5");
  await sees(".view-lines", "0105 GOSUB 0120");
  await command("Tiny BASIC: Keep Some Lines and Renumber");
  await answer("first new line number", "100");
  await answer("step between", "5");
  await answer("keep their numbers", "120");
  await sees(".notifications-toasts", "line 120 keeps its number");

  await goTo("7:9");
  await press("Enter");
  await sees(".view-lines", "0135");
  await page.keyboard.type("REM");
  await press("Control+S");
  await eventually("the saved file", () => readFileSync(`${project}/count.bas`, "utf8").includes("0130 END\n0135 REM"));

  await press("Escape");
  await press("Enter");
  await sees(".view-lines", "0140");
  await page.keyboard.type("777 REM");
  await sees(".view-lines", "0135 REM 777 REM");

  await goTo("7:1");
  await press("Control+Slash");
  await sees(".view-lines", "0130 REM END");
  await press("Control+Slash");
  await sees(".view-lines", "0130 END");
  await command("Tiny BASIC: Select Dialect");
  await pick("tbx", "tbx");
  await sees(".statusbar", "Dialect: tbx");
  await goTo("7:1");
  await press("Control+Slash");
  await sees(".notifications-toasts", "tbx has no comments");

  await page.locator(".statusbar-item", { hasText: "Dialect:" }).click();
  await pick("walker", "walker");
  await sees(".statusbar", "Dialect: walker");
  await page.locator(".squiggly-error").first().waitFor();
  await command("Tiny BASIC: Select Dialect");
  await pick("auto", "auto");
  await sees(".statusbar", "Dialect: toy");

  await command("Tiny BASIC: Restart Server");
  await open(hostile);
  await sees(".statusbar", "Dialect: toy");
  await command("Tiny BASIC: Run in the Terminal");
  await sees(".xterm-rows", "NUMBER ?");
  await page.keyboard.type("21\n");
  await sees(".xterm-rows", "TWICE THAT IS 42");
  assert(!existsSync(`${project}/owned`));
  await shoot("run");

  await command("Notifications: Clear All Notifications");
  await open("sums.bas");
  await goTo("9:1");
  await press("F9");
  await press("F5");
  await sees(".repl", "HOW MANY");
  await page.locator(".repl-input-wrapper .view-lines").click();
  await page.keyboard.type("4\n");
  await sees(".debug-call-stack", "100 ADD A SQUARE");
  // A click waits until its button is enabled. A key may be dropped, and a second press could go too far.
  const debug = (name) => page.locator(".debug-toolbar").getByRole("button", { name }).click();
  for (const count of [2, 3]) {
    await debug(/^Continue/);
    await sees(".debug-variables", `I = ${count}`);
  }
  await debug("Step Over");
  await sees(".debug-variables", "S = 14");
  await debug("Step Back");
  await sees(".debug-variables", "S = 5");
  await sees(".editor-instance .view-lines", "S = 5");
  await shoot("debugging");
  await page.locator(".view-line span span", { hasText: /^N$/ }).first().hover();
  await sees(".debug-hover-widget", "4");
  await press("Shift+F5");
  await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  await command("View: Show Explorer");

  await open("wumpus.bas");
  await goTo("31:12");
  await press("Delete");
  await page.keyboard.type("Q");
  await press("Escape");
  await goTo("38:15");
  await press("Backspace");
  await page.keyboard.type("5");
  await press("Escape");
  await command("Problems: Focus on Problems View");
  await sees(".markers-panel", "there is no line 355");
  await page.locator(".view-line span span", { hasText: /^0920$/ }).last().hover();
  await sees(".monaco-hover", "IF A TUNNEL JOINS");
  await shoot("wumpus");

  writeFileSync(`${project}/.vscode/settings.json`, JSON.stringify({ "tinybasic.serverPath": "/no/such/server" }));
  await sees(".notifications-toasts", "Cannot find /no/such/server. Install it with");
  await shoot("missing-server");
}

mkdirSync(`${folder}/user/User`, { recursive: true });
mkdirSync(project);
writeFileSync(`${folder}/user/User/settings.json`, JSON.stringify(settings));
writeFileSync(`${project}/count.bas`, '1FORI=1TO3\n2GOSUB7\n3NEXTI\n4GOTO10\n7;"PASS";I\n8RETURN\n9END\n');
writeFileSync(`${project}/${hostile}`, '0010 PRINT "NUMBER";\n0020 INPUT N\n0030 PRINT "TWICE THAT IS";N*2\n');
writeFileSync(`${project}/sums.bas`, sums);
copyFileSync(new URL("../../examples/wumpus.bas", import.meta.url), `${project}/wumpus.bas`);

const port = await freePort();
const server = startCodeServer(port);
let browser, page;
try {
  await eventually("code-server", () => fetch(`http://127.0.0.1:${port}/healthz`).then((reply) => reply.ok, () => false));
  browser = await chromium.launch(browserOptions());
  page = await browser.newPage({ viewport: { width: 1200, height: 720 } });
  page.setDefaultTimeout(60_000);
  await page.goto(`http://127.0.0.1:${port}/?folder=${encodeURIComponent(project)}`);
  await tryEverything(page);
  console.log("VS Code: ok");
} catch (error) {
  await page?.screenshot({ path: `${folder}/failure.png` });
  throw error;
} finally {
  await browser?.close();
  process.kill(-server.pid);
}
