import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { loadCues } from "#shared/audio/cues";
import { wavOf } from "#shared/audio/sound";
import { toRawBytes } from "#shared/audio/wav";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { chunksOf, sound, withFan } from "./audio.js";
import { earshot, folderWith, freePort, NO_REPLIES, type Program, startMosquitto, until } from "./processes.js";

export type Victim = "broker" | "hub" | "worker" | "recorder" | "satellite";

const CHUNK_SAMPLES = 320;
const BACKGROUND = withFan(sound(1), 10);

/** Connects to the rig for its audio, and says who it is so that it can be killed. */
const RECORDER = `#!/bin/bash\nexec 3<>/dev/tcp/127.0.0.1/$1; echo $$ >&3; exec cat <&3`;
const PLAYER = '#!/bin/sh\ncd "$(dirname "$0")/played"; cat > ../$$; mv ../$$ "$(date +%s%N)"';

/** A house whose every part is a process that can be killed and started again. Its room is never quite silent. */
export class FaultRig {
  satellite!: Program;
  private readonly hubs: Program[] = [];
  private readonly folder = folderWith({ record: RECORDER, play: PLAYER, "played/.keep": "" });
  private readonly pending: Int16Array[] = [];
  private readonly microphone: Server = createServer((socket) => this.adopt(socket));
  private recorder?: { socket: Socket; pid: number };
  private mosquitto?: Program;
  private worker?: Program;
  private ports = { broker: 0, microphone: 0 };
  private isStopped = false;

  /** `pace` is in times real speed. */
  constructor(
    private readonly broker: "aedes" | "mosquitto",
    private readonly pace = 1,
  ) {}

  get url(): string {
    return `mqtt://127.0.0.1:${this.ports.broker}`;
  }

  get hub(): Program {
    return this.hubs[this.hubs.length - 1];
  }

  /** Those of all the hub's runs. */
  get intents(): { intent: { name: string }; timestamp: string }[] {
    return this.hubs.flatMap(({ lines }) => lines);
  }

  async start(): Promise<this> {
    this.ports = { broker: await freePort(), microphone: await freePort() };
    this.microphone.listen(this.ports.microphone, "127.0.0.1");
    void this.stream();
    if (this.broker === "mosquitto") await this.revive("broker");
    await Promise.all([this.revive("hub"), this.revive("satellite")]);
    return this;
  }

  /** Resolves when the room has heard it all. */
  async say(samples: Int16Array): Promise<void> {
    this.pending.push(...chunksOf(withFan(samples, 10), CHUNK_SAMPLES));
    await until(
      () => this.pending.length === 0,
      () => "the audio to be played",
      120,
    );
  }

  hush(): void {
    this.pending.length = 0;
  }

  /** The names of the sounds that were played since the last call of `forgetSounds`. */
  sounds(): string[] {
    const cues = Object.entries(loadCues(readProfile(BUILT_IN_PROFILE, [], {}, [])));
    return this.soundFiles().map(
      (file) => cues.find(([, cue]) => cue && wavOf(cue).equals(readFileSync(file)))?.[0] ?? "other",
    );
  }

  /** A file of the storage folder, which hub and satellite share. */
  // biome-ignore lint/suspicious/noExplicitAny: each caller knows what its file holds
  stored(name: string): any {
    const file = join(this.folder, "earshot", name);
    return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  }

  forgetSounds(): void {
    for (const file of this.soundFiles()) rmSync(file);
  }

  async kill(victim: Victim, signal: NodeJS.Signals = "SIGKILL"): Promise<void> {
    const programs = {
      broker: this.mosquitto ?? this.hub,
      hub: this.hub,
      worker: this.worker,
      satellite: this.satellite,
    };
    if (victim !== "recorder") await programs[victim]?.stop(signal);
    else if (this.recorder) process.kill(this.recorder.pid, signal);
    if (victim === "recorder" || victim === "satellite") {
      this.recorder?.socket.destroy();
      this.recorder = undefined;
    }
  }

  /** Resolves when it is back. The satellite itself starts the recorder again. */
  async revive(victim: Victim): Promise<void> {
    if (victim === "broker" && this.broker === "mosquitto") {
      this.mosquitto = (await startMosquitto(this.ports.broker)).mosquitto;
    } else if (victim === "hub" || victim === "broker") {
      const flags = this.broker === "aedes" ? ["--mqtt-port", String(this.ports.broker)] : ["--broker", this.url];
      this.hubs.push(
        earshot(["hub", ...flags, ...NO_REPLIES, "-s", "speech-to-text.workers", "1"], { XDG_STATE_HOME: this.folder }),
      );
      await this.hub.logged(/ready on/, 80);
    } else if (victim === "worker") {
      this.worker = earshot(["worker", "--broker", this.url, "-s", "speech-to-text.workers", "1"]);
      await this.worker.logged(/is ready/);
    } else {
      const env = {
        EARSHOT_AUDIO_RECORD_COMMAND: `${join(this.folder, "record")} ${this.ports.microphone}`,
        XDG_STATE_HOME: this.folder,
        EARSHOT_AUDIO_PLAY_COMMAND: join(this.folder, "play"),
      };
      if (victim === "satellite") this.satellite = earshot(["satellite", "--broker", this.url, "--site", "den"], env);
      await until(
        () => this.recorder,
        () => `a recorder: ${this.satellite.stderr}`,
      );
    }
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    for (const program of [this.satellite, this.worker, this.hub, this.mosquitto]) await program?.stop();
    this.microphone.close();
  }

  private soundFiles(): string[] {
    const played = join(this.folder, "played");
    return readdirSync(played)
      .filter((name) => name !== ".keep")
      .sort()
      .map((name) => join(played, name));
  }

  private adopt(socket: Socket): void {
    socket.setNoDelay().on("error", () => {});
    socket.once("data", (pid) => {
      this.recorder = { socket, pid: Number(pid) };
    });
  }

  private async stream(): Promise<void> {
    const start = performance.now();
    for (let count = 0; !this.isStopped; count++) {
      await delay(Math.max(0, start + (20 * count) / this.pace - performance.now()));
      const chunk =
        this.pending.shift() ?? BACKGROUND.subarray((count % 50) * CHUNK_SAMPLES).subarray(0, CHUNK_SAMPLES);
      this.recorder?.socket.write(toRawBytes(chunk));
    }
  }
}
