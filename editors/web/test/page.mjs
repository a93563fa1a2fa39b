// The page as a whole: its size, running, the editor's tools, links and files.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { eventually } from "../../test/browser.mjs";
import { DIST, HOME, link, visit } from "./visit.mjs";

test("the whole page is at most 700 KB gzipped", (context) => {
  const bytes = readdirSync(DIST).reduce((sum, it) => sum + gzipSync(readFileSync(`${DIST}/${it}`)).length, 0);
  context.diagnostic(`${bytes} bytes`);
  assert(bytes <= 700_000);
});

test("an example is played, and then its prompt is there", async (context) => {
  const { page, click, sees, type, shoot } = await visit(context);
  await page.locator("#programs").selectOption("factors.bas");
  await sees("#dialects", "allison (detected)");
  await click("Run");
  await sees("#state", "Waiting for input");
  await type("367");
  await page.keyboard.press("Backspace");
  await type("0\n0\n");
  await sees("#output", "5       1");
  await sees("#state", "This is the prompt");
  await type("PRINT 6*7\n");
  await sees("#output", "42");
  await shoot("light");
});

for (const program of ["10 GOTO 10", '10 PRINT "MORE";\n20 GOTO 10']) {
  test(`an endless loop can be stopped: ${program.split("\n")[0]}`, async (context) => {
    const { page, click, sees } = await visit(context, link(program, "toy"));
    await sees("#state", "Running");
    await page.waitForTimeout(500);
    await click("Stop");
    await sees("#output", "STOPPED AT");
    await page.locator("#terminal").click();
    await page.keyboard.type("RUN\n");
    await sees("#state", "Running");
    await page.keyboard.press("Control+C");
    await sees("#state", "This is the prompt");
  });
}

test("a diagnostic is fixed, and the program formatted and renumbered", async (context) => {
  const { page, write, click, sees, textOf, shoot } = await visit(context, "", { colorScheme: "dark" });
  await write('1PRINT"É😀";X\n2X=X+1\n3GOSUB8\n4END\n7REM SHOW IT\n9RETURN');
  await page.locator("#dialects").selectOption("toy");
  await sees("#problems", "there is no line 8");
  await page.locator(".basic-keyword", { hasText: "GOSUB" }).hover();
  await sees(".help", "GOSUB");
  await shoot("dark");
  await click("Use line 7");
  await eventually("the jump to be mended", async () => !(await textOf("#problems")).includes("no line 8"));
  await sees("#problems", "`É` cannot be typed");
  await click("Format");
  await click("Renumber");
  await page.getByLabel("First number").fill("100");
  await page.keyboard.press("Enter");
  await sees(".cm-content", '0100 PRINT "É😀";X\n0110 LET X=X+1\n0120 GOSUB 0140');
  await page.locator(".basic-label", { hasText: "0140" }).first().click({ modifiers: ["Control"] });
  await sees(".cm-activeLine", "SHOW IT");
  await page.keyboard.press("Control+G");
  await page.keyboard.type("130\n");
  await sees(".cm-activeLine", "END");
  await page.keyboard.press("End");
  await page.keyboard.press("Enter");
  await sees(".cm-activeLine", "0135");
  await page.keyboard.type("132 REM 1\nREM 2\n");
  await page.keyboard.insertText("139 REM 3");
  await sees(".cm-content", "0130 END\n132 REM 1\n0134 REM 2\n139 REM 3");
});

test("a shared link runs, and no text is lost to it, to an example or to a reload", async (context) => {
  const { page, write, click, sees } = await visit(context);
  await write('10 PRINT "MINE";1+1\n20 END');
  await page.reload();
  await sees(".cm-content", "MINE");
  await click("Share");
  const shared = await page.getByLabel("Link").inputValue();
  await click("Close");
  await page.locator("#programs").selectOption("wumpus.bas");
  await page.goto(`${HOME}#dialect=pittman&program=10%20PRINT%2040+2%0A20%20END`);
  await sees("#output", "42");
  await page.locator("#programs").selectOption({ label: 'hello.bas: 10 PRINT "MINE";1+1' });
  await sees(".cm-content", "MINE");
  const other = await visit(context, shared.slice(HOME.length));
  await other.sees("#output", "MINE");
});

test("a bad link is told, and text stays text", async (context) => {
  const { page, sees, textOf } = await visit(context, link('10 PRINT "<script>alert(1)</script>\x1b[2J\x9b2J"\n20 <b>', "pittman"));
  await sees("#output", "<script>alert(1)</script>␛[2J2J");
  for (const [hash, told] of [
    ["#program=10%2", "percent-encoding is broken"],
    ["#dialect=<img>&program=1", 'its dialect "%3cimg%3e" is none of'],
    ["#nothing", "holds no program"],
    [link("1".repeat(70_000)), "too long"],
  ]) {
    await page.goto(HOME + hash);
    await sees("#notice", told);
  }
  assert.match(await textOf(".cm-content"), /<script>/);
});

test("a program is downloaded crunched, and stays as it is", async (context) => {
  const { page, click, sees, program } = await visit(context, link("10 REM HI\n20 PRINT 1", "paloalto"));
  const [download] = await Promise.all([page.waitForEvent("download"), click("Download crunched")]);
  assert.equal(readFileSync(await download.path(), "utf8"), "20P.1\n");
  await sees("#notice", "19 bytes before, and 6 after; it fits");
  assert.equal(await program(), "10 REM HI\n20 PRINT 1");
});

test("files are opened in any encoding, and downloaded", async (context) => {
  const { page, click, sees } = await visit(context);
  const open = (name, buffer) => page.locator("#file").setInputFiles({ name, buffer, mimeType: "application/octet-stream" });
  await open("wide.bas", Buffer.from('\ufeff10 PRINT "É"\r\n20 END\r\n', "utf16le"));
  await sees(".cm-content", '10 PRINT "É"\n20 END');
  await open("binary.bas", Buffer.from([49, 0, 0, 1, 2]));
  await sees("#notice", "Cannot read binary.bas: it is a binary");
  await open("tape.cas", Buffer.from("\0\0\xa5\x42\x00\x42\x07\x0a\x00 P.1\r\x1a", "latin1"));
  await sees(".cm-content", "10 P.1");
  assert.equal(await page.locator("#dialects").inputValue(), "level1");
  const [download] = await Promise.all([page.waitForEvent("download"), click("Download")]);
  assert.deepEqual([download.suggestedFilename(), readFileSync(await download.path(), "utf8")], ["tape.bas", "10 P.1\n"]);
  await open("two.cas", Buffer.from("\xa5\x42\x00\x42\x07\x0a\x00 P.2\r\x19\xa5\x42\x00\x42\x07\x0a\x00 P.3\r\x18", "latin1"));
  await sees(".cm-content", "10 P.2");
  await sees("body", "two.cas holds 2 programs");
  await sees("#programs", "two-2.bas: 10 P.3");
});

test("a guessed run warns in the terminal, and a chosen dialect does not", async (context) => {
  const { page, click, sees, textOf, type, write } = await visit(context, link("10 X=INT(RND(1)*50):PRINT X"));
  await sees("#output", "RND(1) is always 1");
  await page.locator("#dialects").selectOption("level1");
  await click("Run");
  await sees("#output", "50");
  assert(!(await textOf("#output")).includes("always"));

  await page.locator("#dialects").selectOption("");
  await write("10 INPUT N\n20 PRINT N*N");
  await click("Run");
  await sees("#state", "Waiting for input");
  await type("300\n");
  await sees("#output", "level1 or m68k would have run it");
});

test("Level I draws sharp dots, also on a phone", async (context) => {
  const program = '10 CLS:PRINT AT 340,"A BOX";\n20 FOR X=20 TO 70:SET(X,10):SET(X,22):NEXT X\n30 PRINT AT 640,"NAME";:INPUT A$';
  const phone = { viewport: { width: 375, height: 740 }, deviceScaleFactor: 3 };
  const { page, sees, type, shoot } = await visit(context, link(program), phone);
  await sees("#state", "Waiting for input");
  await type("ADA");
  const shades = await page.locator("#screen").evaluate((canvas) => {
    const dot = canvas.width / 128;
    const row = canvas.getContext("2d").getImageData(0, 20 * dot, canvas.width, 1).data;
    return [19.9, 20, 70.9, 71].map((x) => row[4 * Math.floor(x * dot) + 3]);
  });
  assert.deepEqual(shades, [0, 255, 255, 0]);
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await shoot("phone");
});

test("the keyboard alone reaches everything, and is never trapped", async (context) => {
  const { page, sees, shoot } = await visit(context);
  const reached = [];
  for (let presses = 0; presses < 23; presses++) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel));
  }
  assert.equal(reached.join(" "), "new open help programs dialects rename download crunched share undo find go format renumber Program text run stop step back continue line  ");
  await page.locator("#programs").selectOption("bounce.bas");
  await page.keyboard.press("Control+Enter");
  await sees("#output", "BALL 2");
  await shoot("drawing");
});
