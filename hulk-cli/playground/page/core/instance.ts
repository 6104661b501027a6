// One instance of the WebAssembly module. The other side is `bridge/host.rs`.

import type { Ending } from "./protocol.ts";
import { type PortExports, Stacks } from "./stacks.ts";

interface Exports extends PortExports {
    memory: WebAssembly.Memory;
    answer(length: number): void;
}

/** Takes what a program writes. */
export type Write = (stream: "output" | "errors", text: string) => void;

const CHANNELS = ["answer", "output", "errors", "panic"] as const;

/** A line may be longer than a JavaScript string, so it is decoded in pieces of this size. */
const PIECE_BYTES = 1 << 20;

/** Answers requests, one at a time, on the thread that it is on. */
export class Instance {
    private readonly stacks = new Stacks(() => this.exports);
    private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    private readonly exports: Exports;
    private request = new Uint8Array();
    private received = { answer: "", panic: "" };

    /** The same `seed` and the same requests give the same random numbers. */
    constructor(
        module: WebAssembly.Module,
        seed: number,
        private readonly write: Write,
    ) {
        const host = { ...this.stacks.imports, seed: (): number => seed++ };
        const page = {
            receive: (start: number): void => {
                this.bytes(start, this.request.length).set(this.request);
            },
            send: this.take.bind(this),
        };
        const { exports } = new WebAssembly.Instance(module, { host, page });
        this.exports = exports as unknown as Exports;
    }

    async answer(request: object): Promise<Ending> {
        this.request = new TextEncoder().encode(JSON.stringify(request, wellFormed));
        this.received = { answer: "", panic: "" };
        try {
            this.exports.answer(this.request.length);
            return { kind: "answer", answer: JSON.parse(this.received.answer) };
        } catch (error) {
            const message = explain(await this.stacks.cause(error), this.received.panic);
            return { kind: "crash", errors: `\x1b[1;91m! RUNTIME ERROR\x1b[0;1m: ${message}\n` };
        }
    }

    private bytes(start: number, length: number): Uint8Array {
        return new Uint8Array(this.exports.memory.buffer, start >>> 0, length >>> 0);
    }

    private take(index: 0 | 1 | 2 | 3, start: number, length: number): void {
        const [channel, bytes] = [CHANNELS[index], this.bytes(start, length)];
        if (channel === "answer" || channel === "panic") {
            this.received[channel] = this.decoder.decode(bytes);
            return;
        }
        for (let from = 0; from < bytes.length; from += PIECE_BYTES) {
            const piece = bytes.subarray(from, from + PIECE_BYTES);
            const stream = from + PIECE_BYTES < bytes.length;
            this.write(channel, this.decoder.decode(piece, { stream }));
        }
    }
}

/** Half a surrogate pair is no text to Rust. Its stand-in has the same length. */
function wellFormed(_key: string, value: unknown): unknown {
    return typeof value === "string" ? value.toWellFormed() : value;
}

/** Why the host ended the module, where none of our own limits had stopped it first. */
function explain(error: unknown, panic: string): string {
    if (panic) return `This is a bug in hulk, not in your program: ${panic}`;
    if (/call stack|recursion/i.test(String(error))) {
        return "Stack overflow: the program goes deeper than this browser can.";
    }
    // With no panic, Rust aborts only when it is refused memory.
    if (/unreachable|memory/i.test(String(error))) {
        return "Out of memory: the system has no more to give.";
    }
    return `This is a bug in hulk, not in your program: ${String(error)}`;
}
