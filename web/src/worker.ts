// The module's thread. It serves one request at a time.

import * as glue from "../../target/web/module_bg.js";
import { type FromWorker, type Html, type News, surplus, type ToWorker } from "./protocol";

declare function postMessage(message: FromWorker): void;

interface Exports {
  serve: () => void;
  __wbindgen_start: () => void;
}

/**
 * A busy worker hears no message, and a page that is opened from a file can share no memory with
 * it. So the module is suspended now and then, in the browsers that can, to let Stop come in.
 */
const { Suspending, promising } = WebAssembly as {
  Suspending?: new (asynchronous: () => Promise<boolean>) => WebAssembly.ImportValue;
  promising?: (serve: () => void) => () => Promise<void>;
};

let request = "";
let isStopped = false;
let panic: string | null = null;

/** A long script says more than the log keeps, and faster than the page can lay it out. */
const FLOOD = 50;
let blocks: Html[] = [];
let blocksAtLastPulse = 0;
let lines: News[] = [];

/** Sends what has gathered, and then this. */
function flush(...last: News[]): void {
  const news = [...blocks.slice(surplus(blocks)).map((block) => ({ block })), ...lines, ...last];
  if (news.length > 0) postMessage({ news });
  [blocks, lines] = [[], []];
}

function pulse(progress: News): void {
  const isFlooding = blocks.length > Math.max(FLOOD, blocksAtLastPulse);
  if (isFlooding) postMessage({ news: [progress] });
  else flush(progress);
  blocks.splice(0, surplus(blocks));
  blocksAtLastPulse = blocks.length;
}

/** What `rust/module.rs` imports. */
const host = {
  request: (): string => request,
  answer(answer: string): void {
    flush();
    postMessage({ answer });
  },
  now: (): number => performance.now(),
  tell(json: string): void {
    const item = JSON.parse(json) as News;
    if ("block" in item) blocks.push(item.block);
    else if ("line" in item) lines.push(item);
    else if ("progress" in item) pulse(item);
    else flush(item);
  },
  isStopped: (): boolean => isStopped,
  panicked(message: string): void {
    panic = message;
  },
};
Object.assign(globalThis, { host });

const echo = new MessageChannel();

/** Lets the messages that are waiting go first. A timer would take milliseconds. */
async function hearsStop(): Promise<boolean> {
  await new Promise((heard) => {
    echo.port1.onmessage = heard;
    echo.port2.postMessage(null);
  });
  return isStopped;
}

async function load(module: string): Promise<() => Promise<void> | void> {
  const text = atob(module);
  const gzipped = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) gzipped[index] = text.charCodeAt(index);
  // In WebKit, the worker of a page from a file cannot read a Blob.
  const stream = new Response(gzipped).body?.pipeThrough(new DecompressionStream("gzip"));

  const imports: WebAssembly.ModuleImports = { ...glue };
  for (const name in imports) {
    if (Suspending && name.includes("isStopped")) imports[name] = new Suspending(hearsStop);
  }
  const bytes = await new Response(stream).arrayBuffer();
  const { instance } = await WebAssembly.instantiate(bytes, { "./module_bg.js": imports });
  const exports = instance.exports as unknown as Exports;
  glue.__wbg_set_wasm(exports);
  exports.__wbindgen_start();
  return promising?.(exports.serve) ?? exports.serve;
}

function cause(error: unknown): string {
  if (panic !== null) return `hopau has a fault, which is worth reporting: ${panic}`;
  if (/call stack|recursion/i.test(String(error))) {
    return "this goes deeper than the browser's stack allows, though a terminal's would do";
  }
  return error instanceof WebAssembly.RuntimeError
    ? "the browser has no more memory to give"
    : String(error);
}

let loaded: ReturnType<typeof load> | undefined;

async function serve(): Promise<void> {
  try {
    await (
      await loaded
    )?.();
  } catch (error) {
    flush();
    postMessage({ death: cause(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  isStopped = "stop" in data;
  if ("module" in data) loaded = load(data.module);
  if ("request" in data) {
    request = data.request;
    void serve();
  }
});
