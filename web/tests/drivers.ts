// Debian's Firefox and WebKitGTK, which Playwright cannot drive. Both take the commands of WebDriver:
// WebKit's driver over HTTP, and Firefox itself in the messages of its Marionette.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";

import { expect } from "@playwright/test";

/** Each command, with Marionette's name for it, and its method and path in HTTP. */
const COMMANDS = {
  go: ["Navigate", "POST", "url"],
  reload: ["Refresh", "POST", "refresh"],
  script: ["ExecuteScript", "POST", "execute/sync"],
  actions: ["PerformActions", "POST", "actions"],
  resize: ["SetWindowRect", "POST", "window/rect"],
  newWindow: ["NewWindow", "POST", "window/new"],
  closeWindow: ["CloseWindow", "DELETE", "window"],
  switchWindow: ["SwitchToWindow", "POST", "window"],
  screenshot: ["TakeScreenshot", "GET", "screenshot"],
} as const;

export interface Driver {
  send: (command: keyof typeof COMMANDS, parameters?: object) => Promise<unknown>;
  quit: () => void;
}

/** In a group of its own, so that its children end with it. */
function start(command: string, parameters: string[], home: string): ChildProcess {
  mkdirSync(home, { recursive: true });
  const env = { ...process.env, HOME: home };
  return spawn(command, parameters, { detached: true, stdio: "ignore", env });
}

function end({ pid }: ChildProcess): void {
  if (pid !== undefined) process.kill(-pid);
}

export async function firefox(folder: string): Promise<Driver> {
  mkdirSync(folder, { recursive: true });
  const settings = {
    "marionette.port": 0,
    // A touch screen, with no mouse.
    "ui.primaryPointerCapabilities": 1,
    "dom.w3c_touch_events.enabled": 1,
  };
  const line = ([name, value]: [string, number]): string => `user_pref("${name}", ${value});\n`;
  writeFileSync(`${folder}/user.js`, Object.entries(settings).map(line).join(""));
  const browser = start("firefox-esr", ["--headless", "--marionette", "--profile", folder], folder);
  await expect
    .poll(() => readdirSync(folder), { timeout: 90_000 })
    .toContain("MarionetteActivePort");
  const socket = connect(
    Number(readFileSync(`${folder}/MarionetteActivePort`, "utf8")),
    "127.0.0.1",
  );
  const chunks = socket[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;

  // A message is its length, a colon, and JSON. Only one is ever on its way.
  const receive = async (): Promise<unknown> => {
    for (let bytes = Buffer.alloc(0); ;) {
      const { value } = await chunks.next();
      if (!value) throw new Error("Firefox has gone");
      bytes = Buffer.concat([bytes, value]);
      const body = bytes.subarray(bytes.indexOf(":") + 1);
      if (body.length === parseInt(bytes.toString("latin1", 0, 12)))
        return JSON.parse(body.toString());
    }
  };
  const call = async (name: string, parameters: object): Promise<unknown> => {
    const message = JSON.stringify([0, 1, `WebDriver:${name}`, parameters]);
    socket.write(`${Buffer.byteLength(message)}:${message}`);
    const [, , error, result] = (await receive()) as [1, 1, unknown, { value?: unknown } | null];
    if (error) throw new Error(JSON.stringify(error));
    return result && "value" in result ? result.value : result;
  };
  await receive();
  await call("NewSession", {});
  return {
    send: (command, parameters = {}) => call(COMMANDS[command][0], parameters),
    quit: () => {
      socket.destroy();
      end(browser);
    },
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function webkit(folder: string): Promise<Driver> {
  const port = await freePort();
  const driver = start("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], folder);
  const call = async (method: string, path: string, parameters?: object): Promise<unknown> => {
    const body = method === "POST" ? JSON.stringify(parameters) : undefined;
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method, body });
    const { value } = (await response.json()) as { value: unknown };
    if (!response.ok) throw new Error(JSON.stringify(value));
    return value;
  };
  await expect(() => call("GET", "status")).toPass({ timeout: 60_000 });
  const { sessionId } = (await call("POST", "session", { capabilities: {} })) as {
    sessionId: string;
  };
  return {
    send: (command, parameters = {}) => {
      const [, method, path] = COMMANDS[command];
      return call(method, `session/${sessionId}/${path}`, parameters);
    },
    quit: () => end(driver),
  };
}
