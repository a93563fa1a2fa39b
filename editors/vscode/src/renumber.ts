import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient } from "vscode-languageclient/node";
import { activeEditor, Server } from "./server";

export async function renumber(server: Server, keepsLines: boolean): Promise<void> {
  const editor = activeEditor();
  if (editor) {
    await server.ask("Renumbering", (client) => askAndRenumber(editor, client, keepsLines));
  }
}

async function askAndRenumber(editor: vscode.TextEditor, client: LanguageClient, keepsLines: boolean): Promise<void> {
  const { document, selection } = editor;
  const title = selection.isEmpty ? "Renumber all lines" : "Renumber the selected lines";
  const firstSelected = /^\s*0*(\d+)/.exec(document.lineAt(selection.start.line).text)?.[1];
  const start = await askNumber(title, "The first new line number", (!selection.isEmpty && firstSelected) || "10");
  const step = start && (await askNumber(title, "The step between line numbers", "10"));
  if (!step) {
    return;
  }
  const range = selection.isEmpty ? undefined : client.code2ProtocolConverter.asRange(selection);
  const send = (keep?: string): Promise<unknown> =>
    client.sendRequest(ExecuteCommandRequest.type, {
      command: "tinybasic.renumber",
      arguments: [{ uri: document.uri.toString(), start, step, range, keep }],
    });
  const sendWithLines = async (prompt: string): Promise<unknown> => {
    const keep = await vscode.window.showInputBox({ title, prompt, placeHolder: "400-430,1000" });
    return keep && send(keep);
  };
  if (keepsLines) {
    await sendWithLines("The lines that keep their numbers");
    return;
  }
  await send().catch(async (refusal: unknown) => {
    // The server's refusal mentions --keep if a computed jump could go anywhere.
    const isOffered = refusal instanceof Error && refusal.message.includes("--keep");
    if (!isOffered || (await sendWithLines("A computed jump could go anywhere. Which lines does it reach?")) === undefined) {
      throw refusal;
    }
  });
}

async function askNumber(title: string, prompt: string, value: string): Promise<number | undefined> {
  const validateInput = (text: string): string | undefined =>
    /^\s*0*[1-9]\d{0,4}\s*$/.test(text) ? undefined : "Give a whole number from 1 up.";
  const answer = await vscode.window.showInputBox({ title, prompt, value, validateInput });
  return answer === undefined ? undefined : Number(answer);
}
