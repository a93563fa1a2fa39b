import * as vscode from "vscode";
import { TextEdit } from "vscode-languageclient/node";
import { activeEditor, Server } from "./server";

/** Toggles REM on the selected lines through the server. VS Code's own toggle would put REM before
 * the label. */
export async function toggleComments(server: Server): Promise<void> {
  const editor = activeEditor();
  if (!editor) {
    return;
  }
  await server.ask("Commenting", async (client) => {
    const { document, selections } = editor;
    const version = document.version;
    const ranges = selections.map((selection) => client.code2ProtocolConverter.asRange(selection));
    const edits = await client.sendRequest<TextEdit[] | null>("tinybasic/toggleComments", { uri: document.uri.toString(), ranges });
    if (edits && document.version === version) {
      await editor.edit((builder: vscode.TextEditorEdit) => {
        edits.forEach((edit) => builder.replace(client.protocol2CodeConverter.asRange(edit.range), edit.newText));
      });
    }
  });
}
