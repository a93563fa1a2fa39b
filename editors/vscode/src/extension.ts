import * as vscode from "vscode";
import { toggleComments } from "./comments";
import { registerDebugger } from "./debug";
import { selectDialect, showDialectInStatusBar } from "./dialect";
import { replaceOfferedNumbers } from "./numbering";
import { renumber } from "./renumber";
import { runInTerminal } from "./run";
import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context));
  context.subscriptions.push(
    showDialectInStatusBar(server),
    registerDebugger(context, server),
    replaceOfferedNumbers(),
    // The server itself owns the name tinybasic.renumber.
    vscode.commands.registerCommand("tinybasic.renumberLines", () => renumber(server, false)),
    vscode.commands.registerCommand("tinybasic.renumberKeeping", () => renumber(server, true)),
    vscode.commands.registerCommand("tinybasic.toggleComments", () => toggleComments(server)),
    vscode.commands.registerCommand("tinybasic.run", () => runInTerminal(context)),
    vscode.commands.registerCommand("tinybasic.selectDialect", selectDialect),
    vscode.commands.registerCommand("tinybasic.restartServer", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("tinybasic.serverPath")) {
        await server.restart();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
