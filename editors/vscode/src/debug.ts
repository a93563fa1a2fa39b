import * as vscode from "vscode";
import { InlineValueRequest } from "vscode-languageclient/node";
import { findBinary } from "./binaries";
import { activeEditor, LANGUAGE, Server } from "./server";

export function registerDebugger(context: vscode.ExtensionContext, server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider(LANGUAGE, { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory(LANGUAGE, {
      createDebugAdapterDescriptor: () => {
        const interpreter = findBinary(context, "tinybasic");
        return interpreter === undefined ? undefined : new vscode.DebugAdapterExecutable(interpreter, ["--dap"]);
      },
    }),
    vscode.languages.registerEvaluatableExpressionProvider(LANGUAGE, {
      provideEvaluatableExpression: (document, position) => placeAt(server, document, position),
    }),
  );
}

/** Fills in the defaults of a debug configuration, which is empty if there is no launch.json. */
function resolveDebugConfiguration(
  folder: vscode.WorkspaceFolder | undefined,
  asked: vscode.DebugConfiguration,
): vscode.DebugConfiguration | undefined {
  if (!asked.program && !activeEditor()) {
    void vscode.window.showErrorMessage("Open a Tiny BASIC program to debug, or name one in launch.json.");
    return undefined;
  }
  const dialect = vscode.workspace.getConfiguration(LANGUAGE).get<string>("dialect");
  const defaults = { program: "${file}", dialect, cwd: folder?.uri.fsPath, internalConsoleOptions: "openOnSessionStart" };
  return { ...defaults, ...asked, type: LANGUAGE, request: "launch", name: asked.name || "Tiny BASIC" };
}

/** The variable or element under the mouse. Keywords may touch variables, as in `FORI=ATOB`, so
 * only the server can tell. */
async function placeAt(
  server: Server,
  document: vscode.TextDocument,
  position: vscode.Position,
): Promise<vscode.EvaluatableExpression | undefined> {
  const client = await server.running();
  if (!client) {
    return undefined;
  }
  const range = client.code2ProtocolConverter.asRange(new vscode.Range(position, position));
  const places = await client.sendRequest(InlineValueRequest.type, {
    textDocument: { uri: document.uri.toString() },
    range,
    context: { frameId: 0, stoppedLocation: range },
  });
  const innermost = places?.at(-1);
  return innermost && new vscode.EvaluatableExpression(client.protocol2CodeConverter.asRange(innermost.range));
}
