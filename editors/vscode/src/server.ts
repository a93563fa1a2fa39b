import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { findBinary } from "./binaries";

export const LANGUAGE = "tinybasic";

export function activeEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.languageId === LANGUAGE ? editor : undefined;
}

/** The language server, across restarts. */
export class Server {
  private client: LanguageClient | undefined;
  /** Restarts wait for one another, or two servers could be left running. */
  private settled: Promise<void> = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("Tiny BASIC", { log: true });
  private readonly analysed = new vscode.EventEmitter<void>();
  /** Fires when the server has published new diagnostics for a document. */
  readonly onDidAnalyse = this.analysed.event;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log, this.analysed);
  }

  async running(): Promise<LanguageClient | undefined> {
    await this.settled;
    return this.client?.isRunning() ? this.client : undefined;
  }

  /** Runs something that needs the server, and tells the user if it fails. */
  async ask(what: string, act: (client: LanguageClient) => Promise<void>): Promise<void> {
    const client = await this.running();
    try {
      if (!client) {
        throw new Error(`${what} needs the language server. Try "Tiny BASIC: Restart Server".`);
      }
      await act(client);
    } catch (error) {
      void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
    }
  }

  restart(): Promise<void> {
    this.settled = this.stop().then(() => this.start());
    return this.settled;
  }

  async stop(): Promise<void> {
    const client = await this.running();
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  private async start(): Promise<void> {
    const command = findBinary(this.context, "tinybasic-lsp");
    if (command === undefined) {
      return;
    }
    this.client = new LanguageClient(
      LANGUAGE,
      "Tiny BASIC",
      { command },
      {
        documentSelector: [{ language: LANGUAGE }],
        outputChannel: this.log,
        initializationOptions: () => ({ dialect: vscode.workspace.getConfiguration(LANGUAGE).get("dialect") }),
        synchronize: { configurationSection: LANGUAGE },
        middleware: {
          handleDiagnostics: (uri, diagnostics, next) => {
            next(uri, diagnostics);
            this.analysed.fire();
          },
        },
      },
    );
    // The client shows the user why it could not start.
    await this.client.start().catch((error: unknown) => this.log.error(String(error)));
  }
}
