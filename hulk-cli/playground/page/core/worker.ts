// A worker's whole program: it holds one instance, and answers the page's requests with it.

import { Cap } from "./cap.ts";
import { Instance } from "./instance.ts";
import type { FromWorker, ToWorker } from "./protocol.ts";

let instance: Instance;
let cap: Cap;

function send(message: FromWorker): void {
    postMessage(message);
}

function write(stream: "output" | "errors", text: string): void {
    if (stream === "output") {
        cap.write(text);
    } else {
        cap.flush();
        send({ kind: "errors", text });
    }
}

onmessage = async ({ data }: MessageEvent<ToWorker>): Promise<void> => {
    if ("module" in data) {
        instance = new Instance(data.module, data.seed, write);
        return;
    }
    cap = new Cap(send);
    const ending = await instance.answer(data.request);
    cap.flush();
    send(ending);
};
