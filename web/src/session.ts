// The tab's session: it sends acts to the engine, and shows and keeps what comes of them.

import * as board from "./board";
import { byId } from "./dom";
import { type Ask, Death, Engine } from "./engine";
import * as log from "./log";
import type { Act, Answers, Kept, News, Request, Standing } from "./protocol";
import { keep, keepSession, recall, type Saved } from "./storage";
import { download } from "./travel";

/** Milliseconds that a command runs before its progress is shown. */
const PATIENCE = 250;

export class Session {
  standing: Standing | null = null;
  /** Whether a request is running that Stop can end. */
  isWorking = false;
  /** Whether a reload would bring the session back. */
  isKept = true;
  private kept: Kept | null = null;
  private readonly engine = new Engine(byId("module").textContent, (ask) => this.start(ask));
  /** Acts that are running or waiting. Only the last of them needs the board drawn. */
  private acts = 0;

  constructor(private readonly onChange: (standing: Standing) => void) {
    this.adopt(recall("sessionStorage", "session"));
    this.afterActs(() => Promise.resolve());
    addEventListener("pagehide", () => this.store());
  }

  get isIdle(): boolean {
    return this.acts === 0;
  }

  get saved(): Saved | null {
    return this.kept && { kept: this.kept, log: [...log.all()] };
  }

  /** Goes on from another session, or from none. */
  replace(saved: Saved | null): void {
    this.afterActs((ask) => {
      this.adopt(saved);
      return this.start(ask);
    });
  }

  /** Runs a job of acts in its turn, and then draws the board. */
  afterActs(job: (ask: Ask) => Promise<unknown>): void {
    this.acts++;
    board.markStale();
    void this.engine
      .turn(job)
      .catch((error: unknown) => {
        this.mourn(error);
      })
      .then(async () => {
        if (--this.acts > 0) return;
        // If a search for the board ends the worker, the board does without.
        const parts = await this.engine
          .turn((ask) => ask({ do: "look", maySearch: true }))
          .catch(() => this.ask({ do: "look", maySearch: false }));
        if (this.acts === 0) board.show(parts ?? { parts: null });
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
    this.settle(answer);
    if (act.do !== "put") log.reveal(answer.place || act.do === "key" ? ".beat" : ".command");
    if (log.endsInFailure() || answer.place) document.body.dataset.view = "prompt";
    return true;
  }

  /** For a request that is quick, and changes nothing. */
  ask<R extends Request>(request: R): Promise<Answers[R["do"]] | null> {
    return this.engine
      .turn((ask) => ask(request))
      .catch((error: unknown) => (this.mourn(error), null));
  }

  /** For a request that can take long, and changes nothing. */
  async work(request: Request): Promise<void> {
    await this.engine
      .turn((ask) => this.watched(ask, request))
      .catch((error: unknown) => {
        this.mourn(error);
      });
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

  private adopt(saved: Saved | null): void {
    this.kept = saved?.kept ?? null;
    log.replace(saved?.log ?? []);
  }

  /** If the acts end the worker, the script is tried alone. */
  private async start(ask: Ask): Promise<void> {
    const done = recall("localStorage", "done") ?? [];
    const from = (kept: Kept | null): Promise<Answers["start"]> =>
      ask({ do: "start", kept, done }, this.hear);
    const answer = await from(this.kept)
      .catch(() => from(this.kept && { script: this.kept.script }))
      .catch(() => from(null));
    byId("limits").innerHTML = answer.limits;
    this.settle(answer);
  }

  private readonly hear = (news: News): void => {
    if ("block" in news) log.add(news.block);
    else if ("rewind" in news) log.rewind(news.rewind);
    else if ("download" in news) download(news.download.name, news.download.text);
    else if ("progress" in news) byId("progress").textContent = news.progress;
    else if ("kept" in news) this.kept = news.kept;
  };

  /** Serves a request with its progress shown, and with Stop at hand. */
  private async watched<R extends Request>(
    ask: Ask,
    request: R,
    onLine?: (line: string) => void,
  ): Promise<Answers[R["do"]]> {
    const start = performance.now();
    byId("progress").textContent = "";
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
    log.refuse(
      error instanceof Death && this.standing ? `${cause}. The session is as it was.` : cause,
    );
  }

  private settle(standing: Standing): void {
    this.standing = standing;
    this.kept = standing.kept;
    this.store();
    const done = new Set([...(recall("localStorage", "done") ?? []), ...standing.done]);
    keep("localStorage", "done", [...done]);
    this.onChange(standing);
  }

  /** For a reload of this tab, and for the next tab that is opened. */
  private store(): void {
    const saved = this.saved;
    if (!saved) return;
    const isBlank = this.standing?.isBlank ?? true;
    const wasKept = this.isKept;
    this.isKept = keepSession("sessionStorage", saved) || isBlank;
    if (!isBlank) keepSession("localStorage", saved);
    if (wasKept && !this.isKept)
      log.say("The browser has no room to keep this session over a reload, so download it.");
  }
}
