import { once } from "node:events";
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { expect, type TestContext } from "vitest";
import { toRawBytes } from "#shared/audio/wav";
import { packageFile } from "#shared/base/package-file";
import { clipFile, sound, withFan } from "../support/audio.js";
import { Observer } from "../support/observer.js";
import { folderWith, freePort, Program, startMosquitto, until } from "../support/processes.js";

/** A port of the manual, or a host with or without one. */
const ADDRESS = /\b(\w+:\/\/)?(localhost|[\w-]+\.local)(:\d+)?/g;

/**
 * The home folder of someone who follows one page of the manual. It has the clone in ~/earshot, a recording in
 * command.wav, a microphone in a quiet room, and a smart plug. Every address of the manual leads to a loopback port.
 */
export class Home {
  readonly folder = folderWith({ ".shell": "" });
  readonly profile = join(this.folder, ".config/earshot");
  /** What the smart plug was asked for. It also stands in for the download sites, and has no models. */
  readonly requests: string[] = [];
  private readonly ports: Record<string, string | number> = {};
  private readonly background: Program[] = [];
  private observer?: Observer;

  static async create({ onTestFinished }: TestContext): Promise<Home> {
    const home = new Home();
    symlinkSync(packageFile("."), join(home.folder, "earshot"));
    copyFileSync(clipFile("lamp"), join(home.folder, "command.wav"));
    const microphone = folderWith({
      record: '#!/bin/sh\nwhile cat "$0.raw"; do sleep 0.5; done',
      "record.raw": toRawBytes(withFan(sound(0.5), 15)),
    });
    const plug = createServer(({ url = "" }, response) => {
      home.requests.push(url);
      response.writeHead(url.startsWith("/cm?") ? 200 : 404).end();
    }).listen(0, "127.0.0.1");
    await once(plug, "listening");
    home.ports.plug = (plug.address() as AddressInfo).port;
    home.ports.mqtt = await freePort();
    home.remember({
      HF_ENDPOINT: `http://127.0.0.1:${home.ports.plug}`,
      EARSHOT_DOWNLOAD_URL: `http://127.0.0.1:${home.ports.plug}`,
      EARSHOT_AUDIO_RECORD_COMMAND: join(microphone, "record"),
      EARSHOT_MQTT_PORT: String(home.ports.mqtt),
      EARSHOT_MQTT_TLS_PORT: "0",
      EARSHOT_WYOMING_PORT: "0",
      // A busy machine must not make a command too late.
      EARSHOT_LIMITS_COMMAND_AGE_SECONDS: "60",
      EARSHOT_LIMITS_DECODER_LAG_SECONDS: "60",
      ...Object.fromEntries(["MQTT", "HTTP", "APPS", "WYOMING"].map((name) => [`EARSHOT_${name}_BIND`, "127.0.0.1"])),
    });
    onTestFinished(async () => {
      plug.close().closeAllConnections();
      home.observer?.close();
      await Promise.all(home.background.map(stopGroup));
    });
    return home;
  }

  /** The folder that the last command left the shell in. */
  get workingFolder(): string {
    return /^cd "(.*)"$/m.exec(readFileSync(join(this.folder, ".shell"), "utf8"))?.[1] ?? this.folder;
  }

  /** Every message of the hub's broker. */
  get bus(): Observer {
    if (!this.observer) throw new Error("No hub is running.");
    return this.observer;
  }

  /** What the step "Put earshot on the PATH" leaves behind. */
  putEarshotOnPath(): void {
    mkdirSync(join(this.folder, ".local/bin"), { recursive: true });
    symlinkSync(join(this.folder, "earshot/bin/earshot.js"), join(this.folder, ".local/bin/earshot"));
    this.remember({ PATH: "$HOME/.local/bin:$PATH" });
  }

  /** Stands in for "npm install", which needs the network: it links these packages, and no others. */
  install(packages: string[]): void {
    const modules = join(this.workingFolder, "node_modules");
    mkdirSync(modules, { recursive: true });
    for (const name of packages) {
      if (name === "~/earshot") symlinkSync(packageFile("."), join(modules, "earshot"));
      else symlinkSync(packageFile(`node_modules/${name}`), join(modules, name));
    }
  }

  async save(path: string, text: string): Promise<void> {
    mkdirSync(dirname(path), { recursive: true });
    // Settings name servers that no page goes on to use, so the plug stands in for them all.
    const local = path.startsWith(this.profile)
      ? text.replace(ADDRESS, (_, scheme = "") => `${scheme}127.0.0.1:${this.ports.plug}`)
      : await this.onLoopback(text);
    writeFileSync(path, `${local}\n`);
  }

  /** Runs a command to its end, expects success, and returns its stdout. */
  async run(command: string): Promise<string> {
    const keepState = `{ export -p; echo "cd \\"$PWD\\""; } > ~/.shell`;
    const { code, stdout, stderr } = await (await this.start(command, keepState)).finish();
    expect(code, `${command}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }

  /** Leaves a command running, as in a terminal of its own, until the test ends. */
  async start(command: string, afterwards = ""): Promise<Program> {
    const script = `. ~/.shell; set -eo pipefail; cd "${this.workingFolder}"\n${await this.onLoopback(command)}\n${afterwards}`;
    // npm puts the checkout's own programs on the PATH of a test.
    const PATH = (process.env.PATH ?? "")
      .split(":")
      .filter((folder) => !folder.includes("node_modules"))
      .join(":");
    const env = { HOME: this.folder, XDG_CONFIG_HOME: "", XDG_STATE_HOME: "", PATH };
    const program = new Program("setsid", ["bash", "-c", script], env);
    this.background.push(program);
    return program;
  }

  async startHub(command = "earshot hub"): Promise<Program> {
    const hub = await this.start(command);
    const [, url] = await hub.logged(/ready on (\S+),/);
    this.ports[12101] = (await hub.logged(/page at http:\S+:(\d+)/))[1];
    this.ports[12778] = (await hub.logged(/apps can connect to ws:\S+:(\d+)/))[1];
    this.observer = await Observer.connect(url);
    return hub;
  }

  /** Starts what the text connects to, unless the page has done so. It refuses any address that it does not know. */
  private async onLoopback(text: string): Promise<string> {
    if (/localhost|^mosquitto_[ps]ub/.test(text) && !this.observer) await this.startHub();
    if (text.includes("broker.local")) this.ports.broker ??= (await startMosquitto()).port;
    const local = text
      .replace(/^mosquitto_[ps]ub/, `$& -h 127.0.0.1 -p ${this.ports.mqtt}`)
      .replace(ADDRESS, (address, scheme = "", host, port = ":mqtt") => {
        const own = this.ports[host === "localhost" ? port.slice(1) : host.replace(".local", "")];
        if (!own) throw new Error(`Nothing stands in for ${address}.`);
        return `${scheme}127.0.0.1:${own}`;
      });
    expect(local.match(/\w+:\/\/(?!127\.0\.0\.1:)\S+/g), "addresses that nothing stands in for").toBeNull();
    return local;
  }

  private remember(variables: Record<string, string>): void {
    const lines = Object.entries(variables).map(([name, value]) => `export ${name}="${value}"\n`);
    writeFileSync(join(this.folder, ".shell"), lines.join(""), { flag: "a" });
  }
}

export function printed(program: Program, text: string): Promise<boolean> {
  return until(
    () => program.stdout.includes(text),
    () => `"${text}" in: ${program.stdout}${program.stderr}`,
  );
}

/** Each command has a process group of its own, so this also ends its pipeline and its recorder. */
async function stopGroup({ child, exited }: Program): Promise<void> {
  if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
  await exited;
}
