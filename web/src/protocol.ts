// What passes between the page, its worker and the module. `src/page/request.rs` is the other end.

/** Made by the module, which lets names and comments in only as text. */
export type Html = string;

/** A string with a character for each byte. */
export type Bytes = string;

export type Key = "next" | "back" | "pause" | "end";

/** What brings a session back. The script alone will do, but lacks the place in a lesson. */
export interface Kept {
  acts?: unknown[];
  marks?: unknown;
  script: string;
}

export interface Opened {
  name: string;
  bytes: Bytes;
}

/** What a link has: the current problem, alone or worked, or a whole script, as a sheet or as it is. */
export type Share = "problem" | "steps" | "sheet" | "all";

/** A request that can change the session. Where `name` is null, the session is the script. */
export type Act =
  /** With an `origin`, in a session of its own. With `until`, stopped after so much work. */
  | { do: "enter"; text: string; origin?: string; until?: number }
  | { do: "files"; files: Opened[] }
  | { do: "present"; name: string | null }
  | { do: "key"; key: Key };

export type Request =
  | Act
  | { do: "start"; kept: Kept | null; done: string[] }
  | { do: "assist"; before: string; after: string }
  | { do: "look"; maySearch: boolean }
  | { do: "select" | "alternatives"; selection: string }
  | { do: "unfold" }
  | { do: "share"; what: Share; name: string | null }
  | { do: "file"; name: string }
  | { do: "document"; name: string | null; extension: string; withSolutions: boolean }
  | { do: "run"; script: string };

/** What is stored of a session. */
export interface Checkpoint {
  kept: Kept;
  /** The current problem, as text. */
  problem: string | null;
  isBlank: boolean;
}

/** How things stand after an act. */
export interface Standing extends Checkpoint {
  status: string | null;
  suggestion: string | null;
  /** In a lesson or a presentation. */
  place: { beat: number; last: number; isLesson: boolean } | null;
  paused: "lesson" | "talk" | null;
  /** What the act has asked for that only the page has: its other sessions, or the last of them. */
  wish: "sessions" | "resume" | null;
  /** The names of the lessons that are done. */
  done: string[];
  course: Html;
  /** The file that the session began with, and whether another problem has been posed since. */
  script: string | null;
  isPastScript: boolean;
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
  files: Standing;
  present: Standing;
  key: Standing;
  start: Standing & { limits: Html; examples: Html; isWhole: boolean };
  assist: Assistance;
  look: Parts;
  select: Parts;
  alternatives: Parts;
  unfold: Parts;
  share: { bytes?: Bytes; refusal?: string };
  file: { bytes: Bytes | null };
  document: object;
  run: object;
}

export interface Progress {
  progress: string;
  work: number;
  answers: number;
}

/** What the module tells while it serves a request. */
export type News =
  | { block: Html }
  | { rewind: number }
  | { download: { name: string; text: string } }
  | Progress
  | { begin: string }
  | { checkpoint: Checkpoint }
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
