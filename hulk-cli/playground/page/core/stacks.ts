// The host's side of `hulk-core/src/runtime/raw/web.rs`: room on the stack, and leaving it at once.

type Perform = (task: number) => void;

/** What the port exports. */
export interface PortExports {
    perform: Perform;
    __stack_pointer: WebAssembly.Global<"i32">;
}

/** JavaScript Promise Integration, where there is any. It starts each call on a new stack. */
const { promising } = WebAssembly as {
    promising?: (perform: Perform) => (task: number) => Promise<void>;
};

/**
 * How far the module's own stacks may grow in a segment, and how many of our frames must fit on
 * the host's before it starts. The host's grows by up to eight times as much as the module's, and
 * a new one has about 900 KB.
 */
const SEGMENT = promising ? { bytes: 80 << 10, frames: 200 } : { bytes: 6 << 10, frames: 1500 };

const ABANDONED = new Error("the program was abandoned");

/** Lends the host's stacks to one instance. */
export class Stacks {
    /** The first thing that went wrong on a new stack. Only a promise can tell of it. */
    private failure: unknown;

    constructor(private readonly exports: () => PortExports) {}

    /** What the port imports for its stacks. */
    readonly imports = {
        segment_bytes: (): number => SEGMENT.bytes,
        abandon: (): never => {
            throw ABANDONED;
        },
        call_with_room: (task: number): boolean => {
            if (!hasRoom(SEGMENT.frames)) return false;
            const { perform, __stack_pointer: pointer } = this.exports();
            const before = pointer.value;
            if (promising) {
                promising(perform)(task).catch((error: unknown) => {
                    if (error !== ABANDONED) this.failure ??= error;
                });
            } else {
                try {
                    perform(task);
                } catch (error) {
                    if (error !== ABANDONED) throw error;
                }
            }
            pointer.value = before;
            return true;
        },
    };

    /** What lies behind an `error` that has ended a request. */
    async cause(error: unknown): Promise<unknown> {
        await new Promise((resolve) => setTimeout(resolve));
        return this.failure ?? error;
    }
}

function hasRoom(frames: number): boolean {
    const descend = (left: number): number => (left === 0 ? 0 : descend(left - 1) + 1);
    try {
        return descend(frames) === frames;
    } catch {
        return false;
    }
}
