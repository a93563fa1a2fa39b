// No work is lost or damaged: at the prompt, between tabs, by a dropped file or by the browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { HOME, link, testOnBoth } from "./visit.mjs";

testOnBoth("a typed line number replaces the offered number", async (visit) => {
  const { click, type, program } = await visit();
  await click("New");
  await type('10 PRINT "HI"\n20 GOTO 10');
  assert.equal(await program(), '10 PRINT "HI"\n20 GOTO 10');
});

testOnBoth("the editor and the prompt hold one program", async (visit) => {
  const { page, click, enter, sees, write, program } = await visit();
  await click("New");
  await enter("20 PRINT A+2\n10 PRINT 1\nLIST", "0010 PRINT 1\n0020 PRINT A+2");
  assert.equal(await program(), "10 PRINT 1\n20 PRINT A+2");
  await enter("LET A=77\nPRINT A-1", "76");
  await write("#!/usr/bin/env -S tinybasic --dialect toy\n5 PRINT 111*2\n7 GOTO 20\n20 END");
  await enter("PRINT A+1\nRUN", "78\n*RUN\n222");
  await enter("6 PRINT 333\nRENUMBER\n20", "Line 20 is deleted");
  assert.equal(await program(), "#!/usr/bin/env -S tinybasic --dialect toy\n0010 PRINT 111*2\n0030 GOTO 0040\n0040 END");
  await click("Undo");
  await page.reload();
  await sees(".cm-content", "0020 PRINT 333");
});

testOnBoth("a listing pasted at the prompt is kept whole, as its dialect is detected", async (visit) => {
  const { page, click, sees, program } = await visit();
  const listing = '10 PRINT "A"\n20 GOTO 25+5\n30 FOR I=1 TO 3:PRINT I/2;:NEXT I';
  await click("New");
  await page.locator("#line").click();
  await page.keyboard.insertText(`${listing}\n20 GOTO 30\nRUN\n`);
  await sees("#output", ".5  1  1.5");
  assert.equal(await program(), listing.replace("25+5", "30"));
});

testOnBoth("the prompt never runs or saves a stale program, and can mend a faulty line", async (visit) => {
  const { enter, write } = await visit(link("10 PRINT 1", "toy"));
  await write("10 PRNT 2");
  await enter("SAVE X", "does not load");
  await enter("10 PRINT 20+2\nRUN", "22");
});

testOnBoth("SAVE outlasts Run and a reload, and NEW and LOAD keep the open program", async (visit) => {
  const { page, click, enter, sees, write, program } = await visit(link("10 PRINT 40+2", "toy"));
  await enter("SAVE ONE\nDIR", "1 LINES");
  await write("10 PRINT 50+5");
  await click("Run");
  await page.reload();
  await enter("NEW", "still in the menu");
  assert.equal(await program(), "");
  await enter("LOAD ONE\nRUN", "42");
  assert.equal(await program(), "0010 PRINT 40+2");
  await sees("#programs", "ONE.bas: 0010 PRINT 40+2");
  await sees("#programs", "10 PRINT 50+5");
});

testOnBoth("the tape outlasts a reload, and can be rewound, downloaded and erased", async (visit) => {
  const { page, click, enter, sees, program } = await visit(link("10 PRINT .25"));
  await enter("CSAVE\nNEW", "still in the menu");
  await enter("CLOAD\nRUN", "RUN\n .25");
  await page.reload();
  await enter("10 PRINT .75\nCLOAD\nCLOAD", "no block left");
  assert.equal(await program(), "10 PRINT .25");
  await click("Rewind");
  await enter("NEW\nCLOAD\nRUN", "RUN\n .25");
  const [download] = await Promise.all([page.waitForEvent("download"), click("Download the tape")]);
  assert(readFileSync(await download.path()).includes("PRINT .25"));
  await click("Erase");
  await click("Delete");
  await page.locator("#tape").waitFor({ state: "hidden" });
  await sees("#programs", "10 PRINT .75");
});

testOnBoth("saved files open, and the 68000's SAVE leaves Level I's tape alone", async (visit) => {
  const { page, click, enter, sees } = await visit(link("10 PRINT .25"));
  const open = (name, bytes) => page.locator("input[type=file]").setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(bytes) });
  await enter("CSAVE", "READY");
  await open("hex.tba", "\n\0PRINT $8,255\r\x1a");
  await sees("#programs", "hex.bas");
  await click("Run");
  await sees("#output", "FF");
  await open("big.tbi", "\r\n:000APRINT 1000*1000\r\n");
  await sees("#notice", "cut short");
  await enter("SAVE\nNEW\nLOAD\nRUN", "1000000");
  assert.match(await page.evaluate(() => localStorage.getItem("tinybasic:tape")), /PRINT \.25/);
});

testOnBoth("a second tab cannot write over the first tab's program", async (visit) => {
  const first = await visit();
  await first.write("10 PRINT 111");
  const second = await first.openTab();
  await second.write("10 PRINT 222");
  await first.page.reload();
  await first.sees(".cm-content", "111");
  // A tab that has been put to sleep gets no storage event.
  await first.page.goto("about:blank");
  await second.choose("111");
  await second.write("10 PRINT 333");
  await first.page.goBack();
  await first.sees(".cm-content", "111");
  for (const text of ["111", "222", "333"]) await first.sees("#programs", text);
});

testOnBoth("a dropped file opens, wherever it is dropped", async (visit) => {
  const { page, sees, write, program } = await visit();
  await write("10 PRINT 0");
  for (const [index, place] of [".cm-content", "#line", "h1"].entries()) {
    const dataTransfer = await page.evaluateHandle((number) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([`20 PRINT ${number}`], `dropped${number}.bas`));
      return transfer;
    }, index);
    await page.dispatchEvent(place, "drop", { dataTransfer });
    await sees("#programs", `dropped${index}.bas`);
    assert.equal(await program(), `20 PRINT ${index}`);
  }
  await sees("#programs", "hello.bas: 10 PRINT 0\n");
});

testOnBoth("each program keeps its undo history, and can be renamed and deleted", async (visit) => {
  const { page, click, sees, choose, write, type, textOf, program } = await visit();
  await write("10 PRINT 1");
  await choose("maze.bas");
  await choose("10 PRINT 1");
  await click("Undo");
  assert.match(await program(), /HELLO/);
  await click("Rename");
  await type("<b>mine</b>\n");
  await sees("#programs", "<b>mine</b>: 0010");
  await page.reload();
  await click("Delete");
  await click("Cancel");
  await sees("#programs", "<b>mine</b>");
  await click("Delete");
  await click("Delete");
  await page.locator("#programs option", { hasText: "mine" }).waitFor({ state: "detached" });
  await page.reload();
  assert.doesNotMatch(await textOf("#programs"), /mine/);
});

testOnBoth("the warning that storage is off comes after a link, and stays", async (visit) => {
  const before = () => Object.defineProperty(window, "localStorage", { get: () => { throw new Error("forbidden"); } });
  const { page, click, enter } = await visit(link("10 PRINT 1", "toy"), { before });
  await click("Run");
  await enter("SAVE A\nDIR", "1 LINES");
  assert(await page.getByText("will not store your work").isVisible());
});

testOnBoth("programs and links of format version 1 still open", async (visit) => {
  const before = () => {
    if (location.protocol !== "http:") return;
    const key = "tinybasic:program:1760000000000:0.25";
    localStorage.setItem(key, '{"name":"old.bas","text":"10 PR 7\\n20 END","dialect":"tbx"}');
    for (const storage of [localStorage, sessionStorage]) storage.setItem("tinybasic:last", key);
  };
  const { page, sees, program } = await visit("", { before });
  assert.deepEqual([await program(), await page.locator("#dialects").inputValue()], ["10 PR 7\n20 END", "tbx"]);
  await page.goto(`${HOME}#dialect=toy&program=10%20PRINT%209%2a9-1%0A20%20REM%20_~-`);
  await sees("#output", "80");
});

testOnBoth("a link survives a chat app, and a link that is cut short does not run", async (visit) => {
  const { page, click, sees, write, textOf } = await visit();
  await write("10 PRINT 12345\n20 REM -_~");
  await click("Share");
  const shared = await page.getByLabel("Link").inputValue();
  await click("Close");
  assert.doesNotMatch(shared.slice(HOME.length), /[-_~]/);
  await page.goto(shared.slice(0, shared.indexOf("345")));
  await sees("#notice", "cut short");
  assert.doesNotMatch(await textOf("#output"), /12/);
});
