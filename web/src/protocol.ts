// What passes between the page, its worker and the module. `src/page/request.rs` is the other end.

/** Made by the module, which lets names and comments in only as text. */
export type Html = string;

/** A string with a character for each byte. */
export type Bytes = string;

export type Key = "next" | "back" | "pause" | "end";

/** What brings a session back. The script alone will do, but lacks the place in a lesson. */
export interface Kept {
  acts?: unknown[];
  script: string;
}

/** A request that can change the session. Where `name` is null, the session is the script. */
export type Act =
  | { do: "enter"; text: string }
  | { do: "put"; name: string; bytes: Bytes }
  | { do: "open"; name: string }
  | { do: "present"; name: string | null }
  | { do: "key"; key: Key };

export type Request =
  | Act
  | { do: "start"; kept: Kept | null; done: string[] }
  | { do: "assist"; before: string; after: string }
  | { do: "look"; maySearch: boolean }
  | { do: "select"; selection: string }
  | { do: "script" }
  | { do: "file"; name: string }
  | { do: "document"; name: string | null; extension: string; withSolutions: boolean }
  | { do: "run"; script: string };

/** How things stand after an act. */
export interface Standing {
  status: string | null;
  suggestion: string | null;
  /** In a lesson or a presentation. */
  place: { beat: number; last: number; isLesson: boolean } | null;
  /** The names of the lessons that are done. */
  done: string[];
  examples: Html;
  course: Html;
  /** The file that was opened last. */
  script: string | null;
  isBlank: boolean;
  kept: Kept;
}

export interface Assistance {
  coloured: Html | null;
  /** The part of a word that stands before the cursor, and what it may become. */
  begun: string;
  words: string[];
}

/** The content of elements, by their ids. Null if there is no problem. */
export interface Parts {
  parts: Record<string, Html> | null;
}

export interface Answers {
  enter: Standing | { goesOn: true };
  put: Standing;
  open: Standing;
  present: Standing;
  key: Standing;
  start: Standing & { limits: Html };
  assist: Assistance;
  look: Parts;
  select: Parts;
  script: { text: string };
  file: { bytes: Bytes | null };
  document: object;
  run: object;
}

/** What the module tells while it serves a request. */
export type News =
  | { block: Html }
  | { rewind: number }
  | { download: { name: string; text: string } }
  | { progress: string }
  | { kept: Kept }
  | { line: string };

/** The module, gzipped and in base 64, comes first. */
export type ToWorker = { module: string } | { request: string } | { stop: true };

export type FromWorker = { news: News[] } | { answer: string } | { death: string };

/** How many of the oldest blocks are past what the log keeps: 800 blocks, and 1 MB of HTML. */
export function surplus(blocks: Html[]): number {
  let size = 0;
  const isPast = (block: Html, index: number): boolean => {
    size += block.length;
    return blocks.length - index > (size > 1_000_000 ? 3 : 800);
  };
  return blocks.findLastIndex(isPast) + 1;
}
