import * as vscode from "vscode";
import { contributes } from "../package.json";
import { activeEditor, LANGUAGE, Server } from "./server";

/** The server's answer to `tinybasic/dialect`. */
interface DialectInUse {
  dialect: string;
  source: "setting" | "file" | "detected";
  rivals: string[];
}

const SOURCES = { setting: "Set in your settings.", file: "Set in the #! line or tinybasic.toml.", detected: "Detected from the text." };

export function showDialectInStatusBar(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("dialect", vscode.StatusBarAlignment.Right, 100);
  item.name = "Tiny BASIC Dialect";
  item.command = "tinybasic.selectDialect";

  const update = async (): Promise<void> => {
    const editor = activeEditor();
    const inUse = editor && (await dialectOf(editor.document, server));
    if (editor !== activeEditor()) {
      return;
    }
    if (!inUse) {
      item.hide();
      return;
    }
    const doubt = inUse.rivals.length > 0 ? ` It would run differently as ${inUse.rivals.join(" or ")}.` : "";
    item.text = `${doubt ? "$(question) " : ""}Dialect: ${inUse.dialect}`;
    item.tooltip = `${SOURCES[inUse.source]}${doubt} Click to change it.`;
    item.show();
  };
  return vscode.Disposable.from(item, server.onDidAnalyse(update), vscode.window.onDidChangeActiveTextEditor(update));
}

async function dialectOf(document: vscode.TextDocument, server: Server): Promise<DialectInUse | null | undefined> {
  const client = await server.running();
  return client?.sendRequest<DialectInUse | null>("tinybasic/dialect", { uri: document.uri.toString() }).catch(() => null);
}

export async function selectDialect(): Promise<void> {
  const setting = contributes.configuration.properties["tinybasic.dialect"];
  const items = setting.enum.map((label, index) => ({ label, description: setting.enumDescriptions[index] }));
  const picked = await vscode.window.showQuickPick(items, { placeHolder: "The dialect of your Tiny BASIC programs" });
  if (picked) {
    const { Workspace, Global } = vscode.ConfigurationTarget;
    const target = vscode.workspace.workspaceFolders ? Workspace : Global;
    await vscode.workspace.getConfiguration(LANGUAGE).update("dialect", picked.label, target);
  }
}
