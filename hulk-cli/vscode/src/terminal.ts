// Runs a file, or the REPL, in the integrated terminal. No shell ever sees a file's name.

import { mkdir, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import * as vscode from "vscode";

const TASK_TYPE = "hulk";

/** Saves `document` and runs it, in place of any earlier run. `scratch` is a folder for copies. */
export async function run(
  program: string,
  document: vscode.TextDocument,
  scratch: string,
): Promise<void> {
  const isOnDisk = document.uri.scheme === "file";
  if (isOnDisk && document.isDirty && !(await document.save())) {
    return;
  }
  const canRunInPlace = isOnDisk && isLiteral(document.fileName);
  const path = canRunInPlace ? document.fileName : await copy(document, scratch);
  await stopEarlierRuns();

  // A terminal closes when its process ends, unless it is a task's.
  const commandLine = ["run", "--", basename(path)];
  const execution = new vscode.ProcessExecution(program, commandLine, { cwd: dirname(path) });
  const scope = vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: TASK_TYPE }, scope, "Run", "HULK", execution);
  task.presentationOptions = { echo: false, clear: true, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}

/** Opens a REPL in the dialect of `document`, and in its folder, so that `:load` finds it. */
export function openRepl(program: string, document: vscode.TextDocument | undefined): void {
  const isOnDisk = document?.uri.scheme === "file" && isLiteral(document.fileName);
  const terminal = vscode.window.createTerminal({
    name: "HULK REPL",
    shellPath: program,
    shellArgs: dialectFlags(document),
    cwd: isOnDisk ? dirname(document.fileName) : undefined,
    isTransient: true,
  });
  terminal.show();
}

/** What tells `hulk` the language of `document`, when it is not given the file's name. */
export function dialectFlags(document: vscode.TextDocument | undefined): string[] {
  return document?.languageId === "loose" ? ["--dialect", "loose"] : [];
}

/** VS Code takes `${…}` in a terminal's folder or a task's arguments for one of its variables. */
function isLiteral(path: string): boolean {
  return !path.includes("${");
}

async function copy(document: vscode.TextDocument, folder: string): Promise<string> {
  const stem = basename(document.fileName).replace(/\.\w+$/, "").replace(/[^\p{L}\d-]/gu, "_");
  const path = join(folder, `${stem}.${document.languageId}`);
  await mkdir(folder, { recursive: true });
  await writeFile(path, document.getText());
  return path;
}

async function stopEarlierRuns(): Promise<void> {
  const runs = vscode.tasks.taskExecutions.filter(({ task }) => task.definition.type === TASK_TYPE);
  await Promise.all(runs.map(stop));
}

function stop(execution: vscode.TaskExecution): Promise<void> {
  return new Promise((resolve) => {
    const listener = vscode.tasks.onDidEndTask((ended) => {
      if (ended.execution === execution) {
        listener.dispose();
        resolve();
      }
    });
    execution.terminate();
  });
}
