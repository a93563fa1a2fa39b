import * as vscode from "vscode";
import { activeEditor } from "./server";

/** A line number that the server inserted after Enter, with the blank after the number. */
interface Offer {
  document: vscode.TextDocument;
  line: number;
  text: string;
}

/** Lets a number that is typed or pasted right after an offered line number replace that number. */
export function replaceOfferedNumbers(): vscode.Disposable {
  let offer: Offer | undefined;
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const editor = activeEditor();
    const change = contentChanges[0];
    if (editor?.document !== document || !change) {
      return;
    }
    const [last, { start }] = [offer, change.range];
    offer = undefined;
    // An undo or a redo has a reason.
    if (reason !== undefined || contentChanges.length > 1) {
      return;
    }
    if (start.character === 0 && /^\d+ $/.test(change.text)) {
      offer = { document, line: start.line, text: change.text };
    } else if (last?.document === document && start.isEqual(new vscode.Position(last.line, last.text.length))) {
      void withdraw(editor, last);
    }
  });
}

/** Deletes the offered number, if a second number follows it. */
async function withdraw(editor: vscode.TextEditor, { document, line, text }: Offer): Promise<void> {
  const doubled = new RegExp(`^${text}\\s*\\d`);
  const range = new vscode.Range(line, 0, line, text.length);
  // VS Code refuses the edit if another key has been pressed meanwhile.
  while (editor === activeEditor() && doubled.test(document.lineAt(line).text)) {
    const version = document.version;
    const isDone = await editor.edit((edit) => edit.delete(range), { undoStopBefore: false, undoStopAfter: false });
    if (isDone || document.version === version) {
      return;
    }
  }
}
