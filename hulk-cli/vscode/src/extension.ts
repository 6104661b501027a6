// Where VS Code enters: joins the commands and the setting to the `hulk` program.

import { homedir } from "node:os";
import * as vscode from "vscode";

import { Unavailable, locate } from "./locate";
import { Server } from "./server";
import { Stages } from "./stages";
import { openRepl, run } from "./terminal";

const SETTING = "hulk.path";
const LANGUAGES = ["hulk", "loose"];

let server: Server | undefined;

/** Called when a HULK or Loose file is first opened, or one of the commands is first used. */
export function activate(context: vscode.ExtensionContext): void {
  server = new Server();
  const program = (): string => findProgram(context);
  const restart = explaining(() => server?.restart(program));
  const stages = new Stages(program);
  const scratch = context.globalStorageUri.fsPath;

  context.subscriptions.push(
    stages,
    vscode.commands.registerCommand("hulk.restart", restart),
    vscode.commands.registerCommand(
      "hulk.repl",
      explaining(() => {
        openRepl(program(), vscode.window.activeTextEditor?.document);
      }),
    ),
    fileCommand("hulk.run", (document) => run(program(), document, scratch)),
    fileCommand("hulk.showStage", (document) => stages.show(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(SETTING)) {
        await restart();
      }
    }),
  );
  void restart();
}

/** Called when the window closes. */
export async function deactivate(): Promise<void> {
  await server?.dispose();
}

function findProgram(context: vscode.ExtensionContext): string {
  const { workspace } = vscode;
  return locate({
    // package.json restricts the setting, so an untrusted workspace's value never comes back.
    setting: workspace.getConfiguration().get<string | null>(SETTING) ?? "",
    bundle: context.asAbsolutePath("bin"),
    searchPath: process.env.PATH ?? "",
    home: homedir(),
    workspace: workspace.isTrusted ? workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
  });
}

/** A command for the file whose button or menu was used, or else for the active one. */
function fileCommand(
  name: string,
  action: (document: vscode.TextDocument) => Promise<void>,
): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (target: unknown) => {
    const document =
      target instanceof vscode.Uri
        ? await vscode.workspace.openTextDocument(target)
        : vscode.window.activeTextEditor?.document;
    if (document !== undefined && LANGUAGES.includes(document.languageId)) {
      await explaining(() => action(document))();
    } else {
      void vscode.window.showInformationMessage("Open a .hulk or .loose file first.");
    }
  });
}

/** `action`, made to say what to do if there is no `hulk` for it. */
function explaining(action: () => Promise<void> | void): () => Promise<void> {
  return async () => {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof Unavailable)) {
        throw error;
      }
      void offerSetting(error.message);
    }
  };
}

async function offerSetting(message: string): Promise<void> {
  // A notification makes a link of `[text](address)`, which a path may spell.
  const text = message.replaceAll("](", "] (");
  if ((await vscode.window.showErrorMessage(text, "Open Setting")) !== undefined) {
    await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
  }
}
