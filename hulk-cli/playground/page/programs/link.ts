// A program in a link's fragment: `#name=hello.hulk&float=64&dialect=strict&program=…`.
//
// The text is UTF-8, compressed as zlib does, in URL-safe base 64. It comes last and has a
// checksum, so a link that was cut short is known for one.

import type { Program } from "../core/protocol.ts";
import { toProgram } from "./validate.ts";

/** The largest source. A short link can stand for far more. */
const MOST_BYTES = 16 << 20;

export async function toFragment({ name, text, choices }: Program): Promise<string> {
    const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
    const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
    const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    const program = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    return `#${new URLSearchParams({ name, ...choices, program })}`;
}

/** The program in `fragment`, or nothing if the link is damaged. */
export async function fromFragment(fragment: string): Promise<Program | undefined> {
    const {
        name = "",
        program,
        ...choices
    } = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
    const text = program && (await unpack(program).catch(() => undefined));
    return program ? toProgram({ name, text, choices }) : undefined;
}

async function unpack(base64: string): Promise<string> {
    const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    let size = 0;
    const bounded = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, controller): void {
            size += chunk.length;
            if (size > MOST_BYTES) throw new RangeError("the program is too large");
            controller.enqueue(chunk);
        },
    });
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return new Response(unpacked.pipeThrough(bounded)).text();
}
