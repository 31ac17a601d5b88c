// Scripts on their way in and out: as files, and in the fragment of a link.

import { make } from "./dom";
import type { Bytes } from "./protocol";

/** Bytes in a file that is opened, or in the script of a link. */
const LARGEST = 16 << 20;

function tooLarge(what: string): Error {
  return new Error(`${what} is too large: the page's limit is ${LARGEST >> 20} MiB`);
}

export function fromBytes(bytes: Bytes): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(bytes, (byte) => byte.charCodeAt(0));
}

/** Reads no further than the limit, since a short link can unpack into any size. */
async function toBytes(stream: ReadableStream<Uint8Array>, what: string): Promise<Bytes> {
  const reader = stream.getReader();
  let bytes = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    if (bytes.length + piece.value.length > LARGEST) throw tooLarge(what);
    for (let start = 0; start < piece.value.length; start += 4096) {
      bytes += String.fromCharCode(...piece.value.subarray(start, start + 4096));
    }
  }
  return bytes;
}

export function read(file: File): Promise<Bytes> {
  return toBytes(file.stream(), file.name);
}

export function download(name: string, content: BlobPart): void {
  const link = make("a", "");
  link.download = name;
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}

/** This page's address, with the script after `#z=`: deflated with a checksum, in base 64 for URLs. */
export async function linkTo(script: BlobPart): Promise<string> {
  const stream = new Blob([script]).stream().pipeThrough(new CompressionStream("deflate"));
  const packed = btoa(await toBytes(stream, "the session"))
    .replaceAll("+", "-")
    .replaceAll("/", "_");
  return `${location.href.replace(/#.*/s, "")}#z=${packed.replaceAll("=", "")}`;
}

/** The clipboard is asked at once, for a text that is to come, since WebKit allows it only during a click. */
export async function copy(text: Promise<string>): Promise<boolean> {
  const blob = text.then((text) => new Blob([text], { type: "text/plain" }));
  // Whoever has asked for the text reports its failure.
  blob.catch(() => undefined);
  try {
    if (typeof ClipboardItem === "undefined") await navigator.clipboard.writeText(await text);
    else await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    return true;
  } catch {
    return false;
  }
}

/** Without the full stop or the bracket that a mail has put after the link. */
function unpunctuated(script: string): string {
  const isUnopened = script.split(")").length > script.split("(").length && script.endsWith(")");
  return isUnopened || /[.,]$/.test(script) ? unpunctuated(script.slice(0, -1)) : script;
}

async function unpack(kind: string, text: string): Promise<Bytes> {
  const what = "the link's script";
  try {
    if (kind === "script") {
      const script = decodeURIComponent(text);
      return await toBytes(new Blob([unpunctuated(script)]).stream(), what);
    }
    // The checksum tells whether these letters are all of it.
    const letters = text.replace(/[^\w+/-].*/s, "");
    const packed = fromBytes(atob(letters.replaceAll("-", "+").replaceAll("_", "/")));
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
    return await toBytes(stream, what);
  } catch (cause) {
    const isOwn = cause instanceof Error && cause.name === "Error";
    throw isOwn
      ? cause
      : new Error("the link is damaged: perhaps a part of it was cut off", { cause });
  }
}

/** The script in a fragment, if it is meant to have one. `#script=` is followed by plain text. */
export function scriptIn(fragment: string): Promise<Bytes> | null {
  const [, kind, text = ""] = /^#(z|script)=(.*)/s.exec(fragment) ?? [];
  return kind === undefined ? null : unpack(kind, text);
}
