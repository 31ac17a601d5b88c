// The tab's session: it sends acts to the engine, and shows and keeps what comes of them.

import * as board from "./board";
import { button, byId, make } from "./dom";
import { type Ask, Death, Engine, Stop } from "./engine";
import * as listing from "./listing";
import * as log from "./log";
import type { Act, Answers, Kept, News, Progress, Request, Standing } from "./protocol";
import * as slots from "./slots";
import { keep, recall } from "./storage";
import { download } from "./travel";

/** Milliseconds that a command runs before its progress is shown. */
const PATIENCE = 250;
/** Milliseconds of quiet before the log is stored, which takes longer than a click should. */
const QUIET = 700;

export class Session {
  standing: Standing | null = null;
  /** Whether a request is running that Stop can end. */
  isWorking = false;
  private slot!: slots.Slot;
  private kept: Kept | null = null;
  private progress: Progress | null = null;
  private readonly engine = new Engine(byId("module").textContent, (ask) => this.start(ask));
  /** Acts that are running or waiting. Only the last of them needs the board drawn. */
  private acts = 0;
  /** Set while the log has changes that are not stored. */
  private logTimer: number | undefined;
  /** Whether an act has come further than what is stored. */
  private isAhead = false;

  constructor(private readonly onChange: (standing: Standing) => void) {
    slots.migrate();
    this.adopt(recall("sessionStorage", "tab") ?? undefined);
    this.afterActs(() => Promise.resolve());
    log.onChange(() => {
      clearTimeout(this.logTimer);
      this.logTimer = window.setTimeout(() => this.flush(), QUIET);
    });
    addEventListener("pagehide", () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
  }

  get isIdle(): boolean {
    return this.acts === 0;
  }

  get id(): string {
    return this.slot.id;
  }

  /** Goes on with a stored session, or without an id with a new one. */
  switchTo(id?: string): void {
    this.stop();
    this.afterActs((ask) => this.enter(ask, id));
  }

  /** The tab whose own session is deleted is left with a new one. */
  delete(id: string, then: () => void): void {
    if (id === this.id) this.switchTo();
    this.afterActs(() => Promise.resolve(id).then(slots.remove).then(then));
  }

  /** Runs a job of acts in its turn, and then draws the board. */
  afterActs(job: (ask: Ask) => Promise<unknown>): void {
    this.acts++;
    board.markStale();
    void this.engine
      .turn(job)
      .catch((error: unknown) => this.mourn(error))
      .then(async () => {
        if (--this.acts > 0) return;
        // If a search for the board ends the worker, the board does without.
        const parts = await this.engine
          .turn((ask) => ask({ do: "look", maySearch: true }))
          .catch(() => this.ask({ do: "look", maySearch: false }));
        if (this.acts === 0) board.show(parts ?? { parts: null }, log.refusalOf("try"));
      });
  }

  act(act: Act): void {
    this.afterActs((ask) => this.perform(ask, act));
  }

  /** False if the act is a command that goes on in another line. */
  async perform(ask: Ask, act: Act): Promise<boolean> {
    await document.fonts.ready;
    const answer = await this.watched(ask, { ...act, width: log.columns() });
    if ("goesOn" in answer) return false;
    this.kept = answer.kept;
    this.slot.write(answer.kept, answer);
    this.settle(answer);
    if (answer.wish === "sessions") listing.addToLog(this.id);
    if (answer.wish === "resume") await this.resume(ask);
    log.reveal(answer.place || act.do === "key" ? ".beat" : ".command");
    const isInTheForm = document.activeElement?.closest("#written");
    if ((log.endsInFailure() && !isInTheForm) || answer.place)
      document.body.dataset.view = "prompt";
    return true;
  }

  /** For a request that is quick, and changes nothing. */
  ask<R extends Request>(request: R): Promise<Answers[R["do"]] | null> {
    return this.engine
      .turn((ask) => ask(request))
      .catch((error: unknown) => (this.mourn(error), null));
  }

  /** For a request that can take long, and changes nothing. */
  work<R extends Request>(request: R): Promise<Answers[R["do"]] | null> {
    return this.engine
      .turn((ask) => this.watched(ask, request))
      .catch((error: unknown) => (this.mourn(error), null))
      .finally(() => log.reveal(".failure:last-child"));
  }

  /** The objects that `hopau --json` prints for a script. */
  async run(script: string): Promise<unknown[]> {
    const replies: unknown[] = [];
    try {
      await this.engine.turn((ask) =>
        this.watched(ask, { do: "run", script }, (line) => replies.push(JSON.parse(line))),
      );
    } catch (error) {
      if (!(error instanceof Death)) throw error;
      const place = { line: null, column: null, file: null };
      replies.push({
        command: "run",
        error: { message: error.message, ...place, help: null, loaded_from: [] },
      });
    }
    return replies;
  }

  stop(): void {
    if (this.isWorking) this.engine.stop();
  }

  private async enter(ask: Ask, id?: string): Promise<void> {
    if (id !== undefined && !slots.find(id)) throw new Error("that session has been deleted");
    if (id === this.id) return;
    const left = this.leave();
    this.adopt(id);
    await this.start(ask);
    // A new session has the welcome screen, which offers the last one.
    if (left && id !== undefined) log.say("The session that you have left is kept under Sessions.");
  }

  private async resume(ask: Ask): Promise<void> {
    const { previous } = this.slot;
    if (previous !== null && slots.find(previous)) await this.enter(ask, previous);
    else log.say("There is nothing to resume.");
  }

  /** Stores the session for good, and gives it, unless it is blank. */
  private leave(): slots.Listed | null {
    this.flush();
    const left = slots.find(this.id);
    if (left?.isBlank === false) return left;
    slots.remove(this.id);
    return null;
  }

  private adopt(id?: string): void {
    this.slot = new slots.Slot(log.say, id);
    const [entry, blocks] = [slots.find(this.id), this.slot.log];
    this.kept = entry?.kept ?? null;
    log.replace(blocks ?? []);
    if (entry?.isBlank === false && !blocks)
      log.say("This session is back, but its log was not kept.");
  }

  /** The engine has begun a session of its own for a link, a file, an example, a lesson or a talk. */
  private begin(origin: string): void {
    const left = this.leave();
    this.slot = new slots.Slot(log.say, undefined, origin, left?.id ?? null);
    this.kept = null;
    log.replace([]);
    if (left) listing.sayWhere(left);
  }

  /** If the acts end the worker, the script is tried alone. */
  private async start(ask: Ask): Promise<void> {
    const done = recall("localStorage", "done") ?? [];
    const from = (kept: Kept | null): Promise<Answers["start"]> =>
      ask({ do: "start", kept, done }, this.hear);
    const answer = await from(this.kept)
      .catch(() => from(this.kept && { script: this.kept.script }))
      .catch(async () => ({ ...(await from(null)), isWhole: false }));
    if (!answer.isWhole) {
      this.slot.fork();
      log.say("The session could not be brought back. It stays under Sessions, to be downloaded.");
    }
    byId("limits").innerHTML = answer.limits;
    byId("welcome-examples").innerHTML = byId("examples").innerHTML = answer.examples;
    this.kept = answer.kept;
    this.settle(answer);
  }

  private readonly hear = (news: News): void => {
    if ("block" in news) log.add(news.block);
    else if ("rewind" in news) log.rewind(news.rewind);
    else if ("begin" in news) this.begin(news.begin);
    else if ("download" in news) download(news.download.name, news.download.text);
    else if ("progress" in news) byId("progress").textContent = (this.progress = news).progress;
    else if ("checkpoint" in news) {
      this.kept = news.checkpoint.kept;
      this.standing &&= { ...this.standing, ...news.checkpoint };
      this.isAhead = true;
    }
  };

  /** Serves a request with its progress shown, and with Stop at hand. */
  private async watched<R extends Request>(
    ask: Ask,
    request: R,
    onLine?: (line: string) => void,
  ): Promise<Answers[R["do"]]> {
    const start = performance.now();
    byId("progress").textContent = this.progress = null;
    const ticker = setInterval(() => {
      if (byId("working").hidden) {
        byId("working").hidden = false;
        log.reveal(".command");
      }
      byId("seconds").textContent = `${String(Math.floor((performance.now() - start) / 1000))} s`;
    }, PATIENCE);
    this.isWorking = true;
    try {
      return await ask(request, (news) => {
        if ("line" in news) onLine?.(news.line);
        else this.hear(news);
      });
    } finally {
      this.isWorking = false;
      clearInterval(ticker);
      if (byId("working").contains(document.activeElement)) byId("command").focus();
      byId("working").hidden = true;
    }
  }

  private mourn(error: unknown): void {
    const cause = error instanceof Error ? error.message : String(error);
    if (error instanceof Stop) this.mournStop();
    else if (error instanceof Death && this.standing)
      log.refuse(`${cause}. The session is as it was.`);
    else log.refuse(cause);
  }

  /** The answers have gone with the worker. The same amount of work finds them again. */
  private mournStop(): void {
    const { answers = 0, work = 0 } = this.progress ?? {};
    const command = log.runningCommand();
    const them = answers === 1 ? "1 answer" : `${answers.toLocaleString("en")} answers`;
    const when =
      answers === 0
        ? "before there was an answer."
        : `with ${them} found. This browser can only end a search, and cannot ask it for what it has.`;
    log.refuse(`at your request, ${when} The session is as it was.`, true);
    if (!command?.startsWith("all")) return;
    const again = button("plain", "command", command, `Search as far again, and show ${them}`);
    again.dataset.until = String(work);
    const best = button("primary", "command", "best", "Ask for the best one");
    log.add(make("p", "offer", best, ...(answers > 0 ? [again] : [])).outerHTML);
    log.reveal(".command");
  }

  private settle(standing: Standing): void {
    this.standing = standing;
    this.isAhead = false;
    const done = new Set([...(recall("localStorage", "done") ?? []), ...standing.done]);
    keep("localStorage", "done", [...done]);
    this.onChange(standing);
  }

  /** Stores what is not stored yet. A tab in which nothing has happened writes nothing. */
  private flush(): void {
    if (this.isAhead && this.kept && this.standing) this.slot.write(this.kept, this.standing);
    if (this.logTimer !== undefined) this.slot.writeLog(log.all());
    clearTimeout(this.logTimer);
    [this.isAhead, this.logTimer] = [false, undefined];
  }
}
