// A place in storage for each session. No tab writes over another's work, and no session is dropped
// to make room: only logs are, and the user is told.

import type { Html, Kept, Standing } from "./protocol";
import { type Entry, forget, keep, keys, recall, type Scope } from "./storage";

/** A session is in the last of these that has room. A copy in an earlier one is newer. */
const SCOPES: Scope[] = ["memory", "sessionStorage", "localStorage"];

export interface Listed extends Entry {
  id: string;
  /** Whether it outlasts the tab. */
  isLasting: boolean;
}

function unique(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
}

export function find(id: string): Listed | null {
  for (const scope of SCOPES) {
    const entry = recall(scope, `session ${id}`);
    if (typeof entry?.kept.script === "string")
      return { ...entry, id, isLasting: scope === "localStorage" };
  }
  return null;
}

function idsIn(scope: Scope): string[] {
  return keys(scope).flatMap((key) => /^session (.+)/.exec(key)?.[1] ?? []);
}

/** The latest comes first. */
export function all(): Listed[] {
  return [...new Set(SCOPES.flatMap(idsIn))]
    .flatMap((id) => find(id) ?? [])
    .filter(({ isBlank }) => !isBlank)
    .sort((one, other) => (other.date ?? 0) - (one.date ?? 0));
}

/** Whether closing the tab would lose no work. */
export function areAllLasting(): boolean {
  return all().every(({ isLasting }) => isLasting);
}

export function remove(id: string, scopes = SCOPES): void {
  for (const scope of scopes) {
    forget(scope, `session ${id}`);
    forget(scope, `log ${id}`);
  }
}

/** Gives a place of its own to what the first release of the page has stored, for all tabs and for this one. */
export function migrate(): void {
  for (const scope of ["localStorage", "sessionStorage"] as const) {
    const old = recall(scope, "session");
    if (typeof old?.kept.script !== "string") continue;
    const { kept, log } = old;
    const lines = kept.script.trim().split("\n");
    const problem = lines.findLast((line) => /=\^=|≜/.test(line))?.replaceAll("=^=", "≜") ?? null;
    const twin = all().find((other) => other.kept.script === kept.script);
    const [id, isBlank] = [twin?.id ?? unique(), lines.length < 2 && !kept.acts?.length];
    const entry = { kept, problem, origin: null, date: null, stamp: "", previous: null, isBlank };
    // There may be no room for both the old and the new.
    forget(scope, "session");
    const homes = isBlank ? [scope] : (["localStorage", scope] as const);
    const home = twin ? null : homes.find((home) => keep(home, `session ${id}`, entry));
    if (home) keep(home, `log ${id}`, log);
    if (home === undefined) keep(scope, "session", old);
    if (scope === "sessionStorage") keep(scope, "tab", id);
  }
}

/** The place of the tab's session. */
export class Slot {
  private stamp: string;
  private scope: Scope;
  /** The warnings that have been given, since each would come again at every command. */
  private readonly said = new Set<string>();

  /** `say` tells the user what could not be kept. */
  constructor(
    private readonly say: (words: string) => void,
    public id = unique(),
    readonly origin = find(id)?.origin ?? null,
    readonly previous = find(id)?.previous ?? null,
  ) {
    this.stamp = find(id)?.stamp ?? "";
    this.scope = SCOPES.find((scope) => recall(scope, `session ${id}`)) ?? "sessionStorage";
    keep("sessionStorage", "tab", id);
  }

  get log(): Html[] | null {
    return SCOPES.map((scope) => recall(scope, `log ${this.id}`)).find(Array.isArray) ?? null;
  }

  /** Leaves what is stored as it is, and goes on in a new place. */
  fork(): void {
    this.id = unique();
    keep("sessionStorage", "tab", this.id);
  }

  write(kept: Kept, { problem, isBlank }: Pick<Standing, "problem" | "isBlank">): void {
    if (this.isTakenOver) {
      this.fork();
      this.say(
        "Another tab has gone on with this session, so from here on this one is kept apart.",
      );
    }
    const { id, origin, previous } = this;
    const entry = { kept, problem, origin, date: Date.now(), stamp: this.stamp, previous, isBlank };
    const stamp = unique();
    const share = (kept: Kept): boolean =>
      this.withRoom(() => keep("localStorage", `session ${id}`, { ...entry, kept, stamp }));
    const shareWithoutLog = (): boolean => (forget("localStorage", `log ${id}`), share(kept));
    const isWhole = !isBlank && (share(kept) || shareWithoutLog());
    if (isWhole || (!isBlank && share({ script: kept.script }))) this.stamp = entry.stamp = stamp;
    const hold = (scope: Scope): boolean => keep(scope, `session ${id}`, entry);

    if (this.stamp === stamp) this.scope = "localStorage";
    else this.scope = (["sessionStorage", "memory"] as const).find(hold) ?? "memory";
    remove(id, SCOPES.slice(0, SCOPES.indexOf(this.scope)));
    if (isWhole || isBlank) return;
    this.warn(
      this.scope === "localStorage"
        ? "The browser's storage is full. This session's problems and steps are kept, but not its files, its lists of answers or its place in a lesson."
        : "The browser has no room to keep this session. Download it before you close the tab, or delete others under Sessions.",
    );
  }

  writeLog(log: Html[]): void {
    if (this.isTakenOver) return;
    const write = (blocks: Html[]) => (): boolean => keep(this.scope, `log ${this.id}`, blocks);
    if (this.scope === "localStorage" ? this.withRoom(write(log)) : write(log)()) return;
    if (!write(log.slice(-20))()) forget(this.scope, `log ${this.id}`);
    this.warn("The browser has no room for all of this log, so a reload will show less of it.");
  }

  private get isTakenOver(): boolean {
    return (recall("localStorage", `session ${this.id}`)?.stamp ?? this.stamp) !== this.stamp;
  }

  private warn(words: string): void {
    if (!this.said.has(words)) this.say(words);
    this.said.add(words);
  }

  /** Drops the logs of other sessions, the oldest first, if that lets `write` succeed. */
  private withRoom(write: () => boolean): boolean {
    if (write()) return true;
    const dropped: [id: string, log: Html[]][] = [];
    for (const { id } of all().reverse()) {
      const log = id === this.id ? null : recall("localStorage", `log ${id}`);
      if (!log) continue;
      forget("localStorage", `log ${id}`);
      dropped.push([id, log]);
      if (!write()) continue;
      const whose =
        dropped.length === 1 ? "log of an old session" : `logs of ${dropped.length} old sessions`;
      this.say(
        `The browser's storage was full, so the ${whose} had to go. No problem or step is lost.`,
      );
      return true;
    }
    for (const [id, log] of dropped) keep("localStorage", `log ${id}`, log);
    return false;
  }
}
