// What outlasts the page. A tab has its own session, and all tabs share the rest.

import type { Html, Kept } from "./protocol";

export interface Saved {
  kept: Kept;
  log: Html[];
}

interface Stored {
  session: Saved;
  /** What is being typed. */
  draft: string;
  history: string[];
  done: string[];
  theme: string;
  size: string;
}

type Scope = "sessionStorage" | "localStorage";

/** A browser may refuse the page its storage, and then all is as on a first visit. */
export function recall<K extends keyof Stored>(scope: Scope, key: K): Stored[K] | null {
  try {
    return JSON.parse(window[scope].getItem(`hopau ${key}`) ?? "null") as Stored[K] | null;
  } catch {
    return null;
  }
}

/** False if there is no room. */
export function keep<K extends keyof Stored>(scope: Scope, key: K, value: Stored[K]): boolean {
  try {
    window[scope].setItem(`hopau ${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Where room is short, the log goes first, and then all but the script. */
export function keepSession(scope: Scope, { kept, log }: Saved): boolean {
  const choices = [
    { kept, log },
    { kept, log: [] },
    { kept: { script: kept.script }, log: [] },
  ];
  return choices.some((saved) => keep(scope, "session", saved));
}
