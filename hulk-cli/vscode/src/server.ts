// Keeps `hulk lsp` running.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { window } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { Unavailable } from "./locate";

const VERSION_PATIENCE_MS = 20_000;

/** The language server, which can be started anew with another program. */
export class Server {
  private readonly log = window.createOutputChannel("HULK", { log: true });
  private client: LanguageClient | undefined;
  /** The last start or stop that was asked for. Each waits for the one before it. */
  private latest: Promise<unknown> = Promise.resolve();

  /** Stops the server if it runs, and starts the program that `find` gives. */
  restart(find: () => string): Promise<void> {
    return this.inTurn(async () => {
      await this.stopClient();
      await this.startClient(find());
    });
  }

  /** Stops it for good. */
  async dispose(): Promise<void> {
    await this.inTurn(() => this.stopClient());
    this.log.dispose();
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.latest.then(change, change);
    this.latest = done;
    return done;
  }

  private async startClient(program: string): Promise<void> {
    this.log.info(`Starting ${await versionOf(program)} from ${program}`);
    this.client = new LanguageClient(
      "hulk",
      "HULK",
      { command: program, args: ["lsp"] },
      {
        documentSelector: [
          { language: "hulk", scheme: "file" },
          { language: "hulk", scheme: "untitled" },
          // The server knows a Loose file by the ending of its name.
          { language: "loose", scheme: "file", pattern: "**/*.loose" },
        ],
        outputChannel: this.log,
      },
    );
    await this.client.start();
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    if (client?.needsStop()) {
      await client.dispose();
    }
  }
}

/** Asking first gives one clear message, where the client would give several obscure ones. */
async function versionOf(program: string): Promise<string> {
  let reason = "it is not hulk";
  try {
    const options = { timeout: VERSION_PATIENCE_MS };
    const { stdout } = await promisify(execFile)(program, ["--version"], options);
    if (stdout.startsWith("hulk ")) {
      return stdout.trim();
    }
  } catch {
    reason = "it does not run on this computer";
  }
  throw new Unavailable(
    `The language server '${program}' cannot start: ${reason}. ` +
      "Install the .vsix for your platform, or put the path of a working 'hulk' in 'hulk.path'.",
  );
}
