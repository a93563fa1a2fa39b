import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const SETTINGS = { "tinybasic-lsp": "serverPath", tinybasic: "interpreterPath" } as const;

/** Finds a binary: at the path in its setting, or else bundled with the extension, or else on PATH.
 * Tells the user if there is none. */
export function findBinary(context: vscode.ExtensionContext, name: keyof typeof SETTINGS): string | undefined {
  const setting = SETTINGS[name];
  const configured = vscode.workspace.getConfiguration("tinybasic").get<string>(setting);
  const file = process.platform === "win32" ? `${name}.exe` : name;
  const candidates = configured ? placesOf(configured) : [context.asAbsolutePath(path.join("bin", file)), ...onPath(file)];
  const found = candidates.find(isExecutable);
  if (found === undefined) {
    void explainMissing(configured || name, `tinybasic.${setting}`);
  }
  return found;
}

function placesOf(configured: string): string[] {
  if (path.basename(configured) === configured) {
    return onPath(configured);
  }
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  return [path.resolve(workspace, configured.replace(/^~(?=[/\\])/, homedir))];
}

function onPath(file: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, file));
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

async function explainMissing(name: string, setting: string): Promise<void> {
  const message =
    `Cannot find ${name}. Install it with "cargo install --path ." in a tinybasic checkout, ` +
    `or set ${setting} to where it is.`;
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", setting);
  }
}
