import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { packageFile } from "#shared/base/package-file";

const scratch = mkdtempSync(join(tmpdir(), "earshot-"));
const running = new Set<Program>();

export const EARSHOT = packageFile("bin/earshot.js");

/** A new folder with these files. Those that begin with "#!" are executable. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = mkdtempSync(join(scratch, "f"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode: content.toString().startsWith("#!") ? 0o755 : 0o644 });
  }
  return folder;
}

export async function until<T>(check: () => T | undefined | false, what: () => string, seconds = 30): Promise<T> {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await delay(10)) {
    const result = check();
    if (result) return result;
  }
  throw new Error(`Waited ${seconds} s for ${what()}`);
}

/** A child process whose output is collected. It sees nothing of the user's own profile or settings. */
export class Program {
  readonly child: ChildProcessWithoutNullStreams;
  readonly exited: Promise<number | null>;
  private readonly output: Buffer[] = [];
  stderr = "";

  constructor(command: string, args: string[], env: NodeJS.ProcessEnv = {}) {
    const own = {
      PATH: `${process.env.PATH}:/usr/sbin`,
      XDG_CONFIG_HOME: scratch,
      XDG_CACHE_HOME: process.env.SHARED_TEST_CACHE ?? join(scratch, "cache"),
      XDG_STATE_HOME: folderWith(),
      // Nothing listens there, so no test downloads a model by accident.
      HF_ENDPOINT: "http://127.0.0.1:2",
      EARSHOT_APPS_PORT: "0",
      EARSHOT_HTTP_PORT: "0",
      EARSHOT_MDNS_ENABLED: "false",
      EARSHOT_AUDIO_PLAY_COMMAND: "/bin/true",
    };
    this.child = spawn(command, args, { cwd: scratch, env: { ...own, ...env } });
    this.child.stdout.on("data", (chunk) => this.output.push(chunk));
    this.child.stderr.setEncoding("utf8").on("data", (text) => {
      this.stderr += text;
    });
    this.child.stdin.on("error", () => {});
    this.exited = once(this.child, "close").then(([code]) => code);
    running.add(this);
  }

  get bytes(): Buffer {
    return Buffer.concat(this.output);
  }

  get stdout(): string {
    return this.bytes.toString();
  }

  /** The whole lines of stdout, as JSON. */
  // biome-ignore lint/suspicious/noExplicitAny: each caller knows what its command prints
  get lines(): any[] {
    return this.stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  }

  logged(pattern: RegExp, seconds?: number): Promise<RegExpExecArray> {
    return until(
      () => pattern.exec(this.stderr) ?? false,
      () => `${pattern} in: ${this.stderr}`,
      seconds,
    );
  }

  async finish(input?: string | Buffer): Promise<this & { code: number | null }> {
    this.child.stdin.end(input);
    return Object.assign(this, { code: await this.exited });
  }

  stop(signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> {
    this.child.kill(signal);
    running.delete(this);
    return this.exited;
  }
}

/** A PATH with `earshot` on it, for scripts. */
export function pathWithEarshot(): string {
  return `${folderWith({ earshot: `#!/bin/sh\nexec "${process.execPath}" "${EARSHOT}" "$@"` })}:${process.env.PATH}`;
}

/** For a hub with the sample profile, so that it answers "what time is it" with a tone and not with speech. */
export const NO_REPLIES = ["-s", "dialogue.replies", "{}"];

export function earshot(args: string[], env?: NodeJS.ProcessEnv): Program {
  return new Program(process.execPath, [EARSHOT, ...args], env);
}

/** A hub process, once it takes commands. Without --broker it runs the embedded one on a free port. */
export async function startHubProcess(
  args: string[] = [],
  env?: NodeJS.ProcessEnv,
): Promise<{ hub: Program; url: string }> {
  const hub = earshot(["hub", "--mqtt-port", "0", ...args], env);
  return { hub, url: (await hub.logged(/ready on (\S+),/))[1] };
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function startMosquitto(
  port?: number,
  rules = "allow_anonymous true\nset_tcp_nodelay true\n",
): Promise<{ mosquitto: Program; url: string; port: number }> {
  port ??= await freePort();
  const folder = folderWith({ conf: `user ${userInfo().username}\nlistener ${port} 127.0.0.1\n${rules}` });
  const mosquitto = new Program("mosquitto", ["-c", join(folder, "conf")]);
  await mosquitto.logged(/running/);
  return { mosquitto, url: `mqtt://127.0.0.1:${port}`, port };
}

export async function stopPrograms(): Promise<void> {
  await Promise.all([...running].map((program) => program.stop("SIGKILL").catch(() => {})));
}

export function removeScratch(): void {
  rmSync(scratch, { recursive: true, force: true });
}
