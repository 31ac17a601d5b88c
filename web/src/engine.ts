// The worker as the page sees it: requests in turn, a way to stop one, and a new worker if one dies.

import type { Answers, FromWorker, News, Request, ToWorker } from "./protocol";

/** The bundle of `worker.ts`, which `pack.ts` puts in. */
declare const WORKER: string;

/** Milliseconds that a command has to heed Stop, before its worker is ended. `worker.ts` says which can. */
const GRACE = "Suspending" in WebAssembly ? 2000 : 0;

/** The request has ended with its worker. */
export class Death extends Error {}

/** That has happened because of Stop. */
export class Stop extends Death {}

/** Serves a request at once. Only whoever has the turn is given one. */
export type Ask = <R extends Request>(
  request: R,
  hear?: (news: News) => void,
) => Promise<Answers[R["do"]]>;

export class Engine {
  private worker: Worker | null = null;
  private readonly source = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));
  private queue: Promise<unknown> = Promise.resolve();
  /** Ends the request that is being served. */
  private abandon: ((death: Death) => void) | null = null;

  /** `revive` gives a new worker its session. */
  constructor(
    private readonly module: string,
    private readonly revive: (ask: Ask) => Promise<void>,
  ) {}

  /** Runs `job` when those before it are done. */
  turn<T>(job: (ask: Ask) => Promise<T>): Promise<T> {
    const done = this.queue.then(async () => {
      if (!this.worker) await this.revive(this.ask);
      return job(this.ask);
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  stop(): void {
    const abandon = this.abandon;
    if (!abandon) return;
    this.worker?.postMessage({ stop: true } satisfies ToWorker);
    setTimeout(() => {
      if (this.abandon === abandon) abandon(new Stop("stopped at your request"));
    }, GRACE);
  }

  private spawn(): Worker {
    const worker = new Worker(this.source);
    worker.postMessage({ module: this.module } satisfies ToWorker);
    return worker;
  }

  private readonly ask: Ask = (request, hear) =>
    new Promise((resolve, reject) => {
      const worker = (this.worker ??= this.spawn());
      const abandon = (this.abandon = (death: Death): void => {
        worker.onmessage = worker.onerror = null;
        worker.terminate();
        this.worker = this.abandon = null;
        reject(death);
      });
      worker.onerror = (event): void => {
        abandon(new Death(event.message || "the browser has refused to start a worker"));
      };
      worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
        if ("news" in data) {
          for (const news of data.news) hear?.(news);
        } else if ("death" in data) {
          abandon(new Death(data.death));
        } else {
          this.abandon = null;
          resolve(JSON.parse(data.answer) as Answers[(typeof request)["do"]]);
        }
      };
      worker.postMessage({ request: JSON.stringify(request) } satisfies ToWorker);
    });
}
