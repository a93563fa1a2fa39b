// Drives `tinybasic --dap` as an editor does. usage: TINYBASIC=BINARY node --test adapter.mjs
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";

const folder = mkdtempSync(`${tmpdir()}/adapter-`);
after(() => rmSync(folder, { recursive: true }));
let files = 0;

/** An adapter that is initialized, and a file with this text. */
async function connect(context, text, abilities) {
  const client = new DebugClient(process.env.TINYBASIC, "--dap", "tinybasic");
  const path = `${folder}/${++files} é#.bas`;
  const printed = { stdout: "", stderr: "", console: "" };
  writeFileSync(path, text);
  client.defaultTimeout = 60_000;
  await client.start();
  context.after(() => client.stop());
  client.on("output", ({ body }) => (printed[body.category] += body.output));
  await Promise.all([client.waitForEvent("initialized"), client.initializeRequest(abilities)]);

  const ask = async (command, args) => (await client.send(command, args)).body;
  const until = async (event, command, args = { threadId: 1 }) =>
    (await Promise.all([client.waitForEvent(event), ask(command, args)]))[0].body;
  const frames = async () => (await ask("stackTrace", { threadId: 1 })).stackFrames;
  const children = async (variablesReference, page) => (await ask("variables", { variablesReference, ...page })).variables;
  return {
    client, path, printed, ask, until, frames, children,
    launch: (args) => ask("launch", { program: path, ...args }),
    breakAt: async (...breakpoints) => (await ask("setBreakpoints", { source: { path }, breakpoints })).breakpoints,
    /** Gives the reason for the stop, and its line. */
    go: async (command, args) => `${(await until("stopped", command, args)).reason} ${(await frames())[0].line}`,
    value: async (expression, context = "watch") => (await ask("evaluate", { expression, context })).result,
    scope: async (name) => {
      const { scopes } = await ask("scopes", { frameId: 1 });
      return children(scopes.find((it) => it.name === name).variablesReference);
    },
  };
}

const pairs = (variables) => variables.map((it) => `${it.name}=${it.value}`);

const SQUARES = `10 FOR I=1 TO 5
20 GOSUB 100
30 NEXT I
40 PRINT S
50 END

100 REM ADD A SQUARE
110 LET S=S+I*I
120 RETURN
`;

test("a breakpoint that comes before the launch moves to a statement", async (context) => {
  const { launch, breakAt, go, frames, scope, until, printed } = await connect(context, SQUARES);
  const set = await breakAt({ line: 6 }, { line: 99 });
  assert.deepEqual(set.map((it) => [it.verified, it.line]), [[true, 8], [false, 99]]);
  await launch();
  assert.equal(await go("configurationDone"), "breakpoint 8");
  assert.deepEqual((await frames()).map((it) => [it.name, it.line, it.column]), [["100 ADD A SQUARE", 8, 5], ["Main program", 2, 4]]);
  assert.deepEqual(pairs(await scope("Loops")), ["FOR I=1 to 5 step 1 in line 10"]);
  await breakAt();
  for (const [command, stop] of [["stepOut", "step 3"], ["next", "step 2"], ["next", "step 3"], ["stepBack", "step 9"], ["stepIn", "step 3"]]) {
    assert.equal(await go(command), stop);
  }
  assert.deepEqual(pairs(await scope("Variables")), ["I=2", "S=5"]);
  assert.deepEqual([await until("exited", "continue"), printed.stdout], [{ exitCode: 0 }, "55\n"]);
});

test("conditions, hit counts, log messages and changes", async (context) => {
  const { launch, breakAt, go, ask, value, printed } = await connect(context, SQUARES);
  await launch({ stopOnEntry: true });
  const set = await breakAt(
    { line: 2, condition: "S>0", hitCondition: "%2" },
    { line: 3, logMessage: "sum {S}" },
    { line: 4, condition: "S+" },
    { line: 4, hitCondition: "often" },
  );
  assert.deepEqual(set.map((it) => it.verified), [true, true, false, false]);
  assert.equal(await go("configurationDone"), "entry 1");
  assert.deepEqual([await go("continue"), await value("I"), printed.console], ["breakpoint 2", "3", "sum 1\nsum 5\n"]);
  const { dataId } = await ask("dataBreakpointInfo", { variablesReference: 1, name: "S" });
  await ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
  assert.deepEqual([await go("continue"), await value("S")], ["data breakpoint 9", "14"]);
  assert.deepEqual([await go("reverseContinue"), await value("S")], ["data breakpoint 8", "5"]);
});

test("input is replayed, and output is printed once", async (context) => {
  const text = "10 INPUT A\n20 INPUT B\n30 PRINT A*K+B\n40 END\n";
  const { launch, breakAt, go, until, value, printed, ask } = await connect(context, text);
  await launch({ dialect: "toy", input: "5\n" });
  await breakAt({ line: 4 });
  await until("output", "configurationDone");
  await until("stopped", "evaluate", { expression: "7", context: "repl" });
  assert.deepEqual([await go("reverseContinue"), await value("B")], ["entry 1", "0"]);
  assert.equal(await value("PRINT 6*7", "repl"), "42");
  assert.deepEqual([await go("continue"), await value("B"), printed.stdout], ["breakpoint 4", "7", "??7\n"]);

  // An edit in the past runs the rest afresh.
  await go("reverseContinue");
  await value("K=2", "repl");
  await until("output", "continue");
  assert.equal(await go("pause"), "pause 2");
  await ask("continue", { threadId: 1 });
  await until("stopped", "evaluate", { expression: "1", context: "repl" });
  assert.equal(printed.stdout, "??7\n??11\n");
});

test("arrays and strings are seen and set", async (context) => {
  const tbx = await connect(context, "10 DIM B(1,2)\n20 PR B(1,2)\n30 END\n");
  await tbx.launch({ dialect: "tbx" });
  await tbx.breakAt({ line: 2 });
  await tbx.go("configurationDone");
  const [, row] = await tbx.children((await tbx.scope("Variables"))[0].variablesReference);
  const { variablesReference } = row;
  assert.deepEqual(await tbx.ask("setVariable", { variablesReference, name: "B(1,2)", value: "3*3" }), { value: "9" });
  assert.deepEqual(pairs(await tbx.children(variablesReference, { start: 1, count: 2 })), ["B(1,1)=0", "B(1,2)=9"]);
  await assert.rejects(tbx.ask("setVariable", { variablesReference: 1, name: "A", value: "99999" }), /no number such as/);

  const level1 = await connect(context, '10 PRINT AT 64,"HI":X=1/4\n20 PRINT A$\n');
  await level1.launch();
  await level1.breakAt({ line: 2 });
  await level1.go("configurationDone");
  await level1.ask("setExpression", { expression: "A$", value: '"YOU"' });
  assert.deepEqual(pairs(await level1.scope("Variables")), ["X=0.25", 'A$="YOU"', 'B$=""']);
  assert.equal((await level1.scope("Screen"))[1].value, "HI");
});

test("a watch does not move RND", async (context) => {
  const { launch, go, value, until, printed } = await connect(context, "10 PRINT RND(9999)\n");
  await launch({ seed: 7, stopOnEntry: true });
  await go("configurationDone");
  const [first, second] = [await value("RND(9999)"), await value("RND(9999)", "hover")];
  await until("terminated", "continue");
  assert.deepEqual([second, printed.stdout], [first, `${first}\n`]);
});

test("a fault stops with its cause, and can be undone", async (context) => {
  const { launch, go, ask, until, printed } = await connect(context, "10 LET A=1\n20 PRINT A/Z\n");
  await launch();
  assert.equal(await go("configurationDone"), "exception 2");
  assert.equal((await ask("exceptionInfo", { threadId: 1 })).description, "division by zero");
  assert.deepEqual([await go("stepBack"), await go("continue")], ["step 2", "exception 2"]);
  assert.deepEqual(await until("exited", "continue"), { exitCode: 1 });
  assert.equal(printed.stderr, "DIVIDE BY ZERO AT 0020\nerror: division by zero\n");
});

for (const text of ["10 GOTO 10\n", '10 PRINT "AGAIN AND AGAIN"\n20 GOTO 10\n']) {
  test(`an endless loop can be paused: ${text.split("\n")[0]}`, async (context) => {
    const { launch, ask, go } = await connect(context, text);
    await launch();
    await ask("configurationDone");
    assert.match(await go("pause"), /^pause [12]$/);
    assert.equal(await go("reverseContinue"), "entry 1");
  });
}

test("bad launches and bad messages are told, and the adapter lives on", async (context) => {
  const { client, launch, ask, until, printed } = await connect(context, "10 PRINT (\n20 END\n");
  await assert.rejects(ask("stackTrace"), /no program is launched/);
  await assert.rejects(ask("launch"), /missing field `program`/);
  await assert.rejects(launch({ program: `${folder}/none.bas` }), /cannot read .*none\.bas/);
  await assert.rejects(launch({ dialect: "cobol" }), /cobol/);
  await assert.rejects(launch({ dialect: "toy" }), /cannot load .* as toy: line 1: expected/);
  await assert.rejects(launch({ input: 5 }), /input must be a string/);
  await assert.rejects(ask("dance"), /no request "dance"/);
  client.outputStream.write("Content-Length: 3\r\n\r\n{]}Content-Length: 2\r\n\r\n[]");
  await launch({ dialect: "pittman", noDebug: true });
  assert.match(printed.console, /not JSON.*\n.*no request/);
  await assert.rejects(ask("variables", { variablesReference: 1e9 }), /nothing has the reference/);
  assert.deepEqual(await until("exited", "configurationDone"), { exitCode: 1 });
});

const ONE_LINE_LOOP = '10 PRINT "😀":FOR I=1 TO 3:S=S+I:NEXT I\n20 PRINT S\n';

test("a loop in one line can be stopped in, logged and stepped over", async (context) => {
  const { launch, breakAt, go, ask, frames, value, path, printed } = await connect(context, ONE_LINE_LOOP);
  const { breakpoints } = await ask("breakpointLocations", { source: { path }, line: 1, endLine: 9 });
  assert.deepEqual(breakpoints.map((it) => `${it.line}:${it.column}`), ["1:4", "1:15", "1:28", "1:34", "2:4"]);
  await launch({ dialect: "level1" });
  const [inside] = await breakAt({ line: 1, column: 36 }, { line: 1, logMessage: "I={I}" });
  assert.deepEqual([inside.line, inside.column], [1, 34]);
  assert.deepEqual([await go("configurationDone"), (await frames())[0].column, await value("S")], ["breakpoint 1", 34, "1"]);
  await breakAt({ line: 1, condition: "I=3 AND S>0" }, { line: 1, logMessage: "I={I}" });
  assert.deepEqual([await go("continue"), await value("S"), printed.console], ["breakpoint 1", "3", "I=0\nI=1\nI=2\nI=3\n"]);
  await breakAt();
  assert.equal(await go("next", { granularity: "line" }), "step 2");
  assert.deepEqual([await go("stepBack", { granularity: "line" }), await value("I")], ["step 1", "0"]);
});

test("the launch can make every step a line", async (context) => {
  const { launch, go } = await connect(context, ONE_LINE_LOOP);
  await launch({ dialect: "level1", stopOnEntry: true, stepBy: "line" });
  await go("configurationDone");
  assert.equal(await go("next", { granularity: "statement" }), "step 2");
});

test("an edit to the file withdraws the breakpoints until it is undone", async (context) => {
  const { launch, breakAt, go, until, path, printed } = await connect(context, SQUARES);
  await launch();
  await breakAt({ line: 2 });
  await go("configurationDone");
  writeFileSync(path, `5 REM NEW\n${SQUARES}`);
  const [withdrawn] = await breakAt({ line: 3 });
  assert.deepEqual([withdrawn.verified, withdrawn.line], [false, 3]);
  assert.match(withdrawn.message, /restart/);
  writeFileSync(path, SQUARES);
  assert.equal(await go("continue"), "breakpoint 3");
  assert.match(printed.console, /restart/);
  writeFileSync(path, `5 REM NEW\n${SQUARES}`);
  assert.deepEqual(await until("exited", "continue"), { exitCode: 0 });
});

test("a statement that faulted runs again after an edit", async (context) => {
  const { launch, go, ask, until, value, printed } = await connect(context, "10 PRINT 10/Z\n");
  await launch();
  assert.equal(await go("configurationDone"), "exception 1");
  await value("Y=1", "repl");
  assert.equal(await go("continue"), "exception 1");
  await ask("setVariable", { variablesReference: 1, name: "Z", value: "2" });
  assert.deepEqual([await until("exited", "continue"), printed.stdout], [{ exitCode: 0 }, "5\n"]);
});

for (const text of ["10 LET A=1\n20 LET A=2\n", "10 LET A=2\n20 END\n"]) {
  test(`a step past the end keeps the history: ${text.split("\n")[1]}`, async (context) => {
    const { launch, go, until, value } = await connect(context, text);
    await launch({ stopOnEntry: true });
    await go("configurationDone");
    assert.deepEqual([await go("next"), await go("next"), await value("A")], ["step 2", "step 2", "2"]);
    assert.deepEqual([await go("reverseContinue"), await value("A")], ["entry 1", "0"]);
    assert.deepEqual(await until("exited", "continue"), { exitCode: 0 });
  });
}

test("answers are echoed, and can be replaced after a step back", async (context) => {
  const { launch, breakAt, go, until, value, printed } = await connect(context, "10 INPUT A\n20 INPUT B\n30 INPUT C\n40 END\n");
  await launch({ dialect: "toy", input: [5, "6"] });
  await breakAt({ line: 4 });
  await until("tinybasic/awaitingInput", "configurationDone");
  assert.match(printed.console, /^5\n6\n/);
  const answer = (expression) => go("evaluate", { expression, context: "repl" });
  assert.deepEqual([await answer("7"), await go("stepBack"), await value("B", "repl")], ["breakpoint 4", "step 3", "6"]);
  assert.deepEqual([await answer("8"), await value("C")], ["breakpoint 4", "8"]);
  await go("reverseContinue");
  assert.deepEqual([await answer("1"), await go("next"), await value("A*10+B")], ["step 2", "step 3", "16"]);
  await until("tinybasic/awaitingInput", "continue");
  await go("pause");
  assert.deepEqual([await answer("2"), await value("C")], ["breakpoint 4", "2"]);
});

test("NIBL's strings and memory are shown, and an answer can be empty", async (context) => {
  const text = '10 A=#3100:$A="HI"\n20 B=A+16:INPUT $B\n30 END\n';
  const { launch, breakAt, go, until, scope, children, ask } = await connect(context, text);
  await launch({ dialect: "nibl" });
  await breakAt({ line: 3 });
  await until("tinybasic/awaitingInput", "configurationDone");
  await go("evaluate", { expression: '""', context: "repl" });
  assert.deepEqual(pairs(await scope("Variables")), ["A=12544", "B=12560", '$A="HI"', '$B=""']);
  const { variablesReference } = (await scope("Memory")).find((it) => it.name === "#3100 (12544)");
  const [row] = await children(variablesReference);
  assert.match(row.value, /^48 49 0D 00 .* HI\.{14}$/);
  assert.equal((await ask("dataBreakpointInfo", { variablesReference, name: row.name })).dataId, null);
  assert.equal((await ask("dataBreakpointInfo", { variablesReference: 3, name: "07" })).dataId, null);
});

test("files can be named by URIs, and the thread is announced", async (context) => {
  const { ask, until, go, frames, path } = await connect(context, SQUARES, { adapterID: "tinybasic", pathFormat: "uri" });
  const uri = pathToFileURL(path).href;
  assert.deepEqual(await until("thread", "launch", { program: uri }), { reason: "started", threadId: 1 });
  await ask("setBreakpoints", { source: { path: uri }, breakpoints: [{ line: 4 }] });
  assert.deepEqual([await go("configurationDone"), (await frames())[0].source.path], ["breakpoint 4", uri]);
});

test("an error reply has a body", async (context) => {
  const { client } = await connect(context, SQUARES);
  const reply = await new Promise((replied) => client.doSend("stackTrace", {}, replied));
  assert.deepEqual(reply.body, { error: { id: 1, format: "no program is launched" } });
});
