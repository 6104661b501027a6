// Open and Save. The core reads and writes the bytes, so the encodings are those of `hulk`.

import { type Core, errorsOf } from "../core/core.ts";
import type { Program } from "../core/protocol.ts";
import { make } from "../dom.ts";
import { tell } from "../notice.ts";
import { plain } from "../panes/errors.ts";
import type { Desk } from "./desk.ts";
import { toName } from "./validate.ts";

/** One byte more than the largest source, which is enough for the core to refuse it. */
const BYTES_READ = (16 << 20) + 1;

export async function openFile(file: File, core: Core, desk: Desk): Promise<void> {
    const name = toName(file.name);
    const refuse = (reason = ""): void => {
        tell("trouble", `Cannot open '${name}'. ${plain(reason).replace(/^.*?: |\n.*/gs, "")}`);
    };
    const buffer = await file
        .slice(0, BYTES_READ)
        .arrayBuffer()
        .catch(() => undefined);
    if (!buffer) {
        refuse("The browser cannot read it.");
        return;
    }
    const bytes = Array.from(new Uint8Array(buffer));
    const decoded = await core.ask("decode", { name, bytes }).catch(errorsOf);
    if (typeof decoded !== "object") refuse(decoded);
    else if ("errors" in decoded) refuse(decoded.errors);
    else desk.open({ name, text: decoded.value, choices: {} }, bytes);
}

/** Has the browser download `program`, in the encoding of the `original` bytes if there are any. */
export async function saveFile(program: Program, original: number[], core: Core): Promise<void> {
    const { name, text } = program;
    // Saving must work even where the core doesn't.
    const bytes = await core.ask("encode", { text, original }).catch(() => undefined);
    const file = new Blob([bytes ? new Uint8Array(bytes) : text], { type: "application/x-hulk" });
    const download = /\.(hulk|loose)$/.test(name) ? name : `${name}.hulk`;
    const link = Object.assign(make("a"), { href: URL.createObjectURL(file), download });
    link.click();
    setTimeout(() => {
        URL.revokeObjectURL(link.href);
    }, 60_000);
}
