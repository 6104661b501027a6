// The page's handle on `hulk-core`, which runs in a worker so that it can never freeze the page.

import type { Answer, FromWorker, Kind, Question, Shown, ToWorker } from "./protocol.ts";

/** The bundle of `worker.ts`, which the build puts here. */
declare const WORKER_SOURCE: string;

const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** Why a request has no answer. Its worker is gone, and so is all that the worker knew. */
export class Unanswered extends Error {
    /** `errors` is text for a terminal. There is none if the visitor stopped the work. */
    constructor(readonly errors?: string) {
        super(errors ?? "stopped");
    }
}

/** Unpacks and compiles the module, which the page holds gzipped and in base 64. */
export async function compile(packed: string): Promise<WebAssembly.Module> {
    const binary = atob(packed);
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

/** One worker, which starts when it is needed, and again after it is stopped. */
export class Core {
    private worker: Promise<Worker> | undefined;
    /** Settles when every request so far has. */
    private queue: Promise<unknown> = Promise.resolve();
    /** Aborts when the requests so far are given up. */
    private life = new AbortController();
    private seed = randomSeed();

    constructor(private readonly module: Promise<WebAssembly.Module>) {}

    /** Asks when the earlier requests are answered. It fails only with `Unanswered`. */
    ask<K extends Kind>(
        kind: K,
        question: Question<K>,
        show?: (shown: Shown) => void,
    ): Promise<Answer<K>> {
        const { signal } = this.life;
        const answer = this.queue.then(() => this.exchange({ kind, ...question }, signal, show));
        this.queue = answer.catch(() => undefined);
        return answer as Promise<Answer<K>>;
    }

    /** Ends the worker, whatever it is doing. The next one repeats its random numbers. */
    stop(): void {
        this.dismiss();
        this.life.abort();
        this.life = new AbortController();
    }

    /** Ends the worker, and readies one that has nothing in common with it. */
    renew(): void {
        this.stop();
        this.seed = randomSeed();
        this.start().catch(() => undefined);
    }

    private start(): Promise<Worker> {
        return (this.worker ??= this.module.then((module) => {
            const worker = new Worker(workerAddress);
            worker.postMessage({ module, seed: this.seed } satisfies ToWorker);
            return worker;
        }));
    }

    private dismiss(): void {
        this.worker?.then(
            (worker) => {
                worker.terminate();
            },
            () => undefined,
        );
        this.worker = undefined;
    }

    private async exchange(
        request: object,
        signal: AbortSignal,
        show?: (shown: Shown) => void,
    ): Promise<unknown> {
        const worker = await this.start().catch(() => {
            throw new Unanswered("hulk: this browser cannot run the playground.\n");
        });
        if (signal.aborted) throw new Unanswered();
        return new Promise((resolve, reject) => {
            const fail = (errors?: string): void => {
                worker.onmessage = null;
                reject(new Unanswered(errors));
            };
            const crash = (errors: string): void => {
                this.dismiss();
                fail(errors);
            };
            signal.onabort = (): void => {
                fail();
            };
            worker.onerror = ({ message }): void => {
                crash(`hulk: the browser ended the worker: ${message}\n`);
            };
            worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
                if (data.kind === "answer") resolve(data.answer);
                else if (data.kind === "crash") crash(data.errors);
                else show?.(data);
            };
            worker.postMessage({ request } satisfies ToWorker);
        });
    }
}

/** The errors of a request that has no answer. Any other failure is a bug, and is thrown again. */
export function errorsOf(failure: unknown): string | undefined {
    if (failure instanceof Unanswered) return failure.errors;
    throw failure;
}

/** For a request that can do without its answer. */
export function ignore(failure: unknown): undefined {
    errorsOf(failure);
    return undefined;
}

function randomSeed(): number {
    return Math.floor(Math.random() * 2 ** 32);
}
