// Shows what `hulk dump` makes of a file, beside it, and follows its edits.

import { execFile } from "node:child_process";
import { posix } from "node:path";
import * as vscode from "vscode";

import { dialectFlags } from "./terminal";

const SCHEME = "hulk-stage";

/** How long typing must pause before the views are made again. */
const PAUSE_MS = 300;

const LARGEST_VIEW_BYTES = 50 << 20;

const STAGES = [
  { stage: "tokens", label: "Tokens", description: "what the lexer reads" },
  { stage: "ast", label: "Tree", description: "what the parser builds" },
  { stage: "types", label: "Types", description: "the signatures that the checker infers" },
  { stage: "ir", label: "IR", description: "the code that is run" },
];

/** The read-only views. Each has its file's address as its query, and its stage as its fragment. */
export class Stages implements vscode.TextDocumentContentProvider {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly pauses = new Map<string, NodeJS.Timeout>();
  private readonly registrations = vscode.Disposable.from(
    this.changes,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      this.refreshSoon(document.uri.toString());
    }),
  );

  constructor(private readonly findProgram: () => string) {}

  /** Asks which stage of `document` to show, and shows it. */
  async show(document: vscode.TextDocument): Promise<void> {
    const choice = await vscode.window.showQuickPick(STAGES, { title: "Show beside this file" });
    if (choice === undefined) {
      return;
    }
    const view = vscode.Uri.from({
      scheme: SCHEME,
      path: `/${posix.basename(document.uri.path)} (${choice.label})`,
      query: document.uri.toString(),
      fragment: choice.stage,
    });
    const placing = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    await vscode.window.showTextDocument(view, placing);
  }

  /** The stage, or the errors that come before it. Unsaved changes count. */
  async provideTextDocumentContent(view: vscode.Uri): Promise<string> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(view.query));
    const commandLine = ["dump", ...dialectFlags(document), "--", view.fragment, "-"];
    return new Promise((resolve) => {
      const options = { maxBuffer: LARGEST_VIEW_BYTES };
      const child = execFile(this.findProgram(), commandLine, options, (error, output, errors) => {
        resolve(error === null ? output : errors || error.message);
      });
      // If `hulk` stops reading, what it writes says why.
      child.stdin?.on("error", () => undefined).end(document.getText());
    });
  }

  /** Stops following edits. */
  dispose(): void {
    this.pauses.forEach(clearTimeout);
    this.registrations.dispose();
  }

  private refreshSoon(file: string): void {
    for (const { uri: view } of vscode.workspace.textDocuments) {
      if (view.scheme === SCHEME && view.query === file) {
        clearTimeout(this.pauses.get(view.toString()));
        const refresh = (): void => {
          this.changes.fire(view);
        };
        this.pauses.set(view.toString(), setTimeout(refresh, PAUSE_MS));
      }
    }
  }
}
