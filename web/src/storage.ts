// The browser's two stores, for values that JSON can hold.

import type { Html, Kept } from "./protocol";

/** A session as it is stored, apart from its log. */
export interface Entry {
  kept: Kept;
  /** The last problem, as text. */
  problem: string | null;
  /** What it began with, such as "Lesson 3". */
  origin: string | null;
  /** When it last changed. Null in a session from a page that noted no dates. */
  date: number | null;
  /** Changes with each write that all tabs can see, so that a tab can tell another's from its own. */
  stamp: string;
  /** The id of the session that was left for this one. */
  previous: string | null;
  isBlank: boolean;
}

interface Stored {
  [entry: `session ${string}`]: Entry;
  [log: `log ${string}`]: Html[];
  /** The one session that the first release of the page stored. */
  session: { kept: Kept; log: Html[] };
  /** The id of this tab's session. */
  tab: string;
  /** What is being typed. */
  draft: string;
  history: string[];
  done: string[];
  theme: string;
  size: string;
}

/** For as long as the page is open, as the tab is, or as the browser likes. */
export type Scope = "memory" | "sessionStorage" | "localStorage";

const PREFIX = "hopau ";
const memory = new Map<string, unknown>();

/** A browser may refuse the page its storage, and then all is as on a first visit. */
function orElse<T>(fallback: T, use: () => T): T {
  try {
    return use();
  } catch {
    return fallback;
  }
}

export function recall<K extends keyof Stored>(scope: Scope, key: K): Stored[K] | null {
  const read = (): unknown =>
    scope === "memory"
      ? (memory.get(key) ?? null)
      : JSON.parse(window[scope].getItem(PREFIX + key) ?? "null");
  return orElse(null, read) as Stored[K] | null;
}

/** False if there is no room, and then the old value stays. */
export function keep<K extends keyof Stored>(scope: Scope, key: K, value: Stored[K]): boolean {
  return orElse(false, () => {
    if (scope === "memory") memory.set(key, value);
    else window[scope].setItem(PREFIX + key, JSON.stringify(value));
    return true;
  });
}

export function forget(scope: Scope, key: keyof Stored): void {
  if (scope === "memory") memory.delete(key);
  else orElse(undefined, () => window[scope].removeItem(PREFIX + key));
}

export function keys(scope: Scope): string[] {
  if (scope === "memory") return [...memory.keys()];
  return orElse([], () => Object.keys(window[scope]))
    .filter((key) => key.startsWith(PREFIX))
    .map((key) => key.slice(PREFIX.length));
}
