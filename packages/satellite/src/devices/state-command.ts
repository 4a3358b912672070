import { causeOf } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import { runProgram, splitCommand } from "#shared/base/program";

const LIMIT_SECONDS = 5;
const MOST_WAITING = 8;

/** Runs `satellite.state-command` with each new state as its last argument, one run at a time and in order. */
export class StateCommand {
  private readonly waiting: string[] = [];
  private latest?: string;
  private running?: Promise<void>;

  constructor(
    private readonly command: string,
    private readonly directory: string,
    private readonly log: Log,
  ) {}

  show(state: string): void {
    if (state === this.latest) return;
    this.latest = state;
    // If the command is too slow, drop the oldest state, so that the LEDs catch up.
    if (this.waiting.push(state) > MOST_WAITING) this.waiting.shift();
    this.running ??= this.runAll();
  }

  async close(): Promise<void> {
    this.waiting.length = 0;
    this.show("stopped");
    await this.running;
  }

  private async runAll(): Promise<void> {
    const [program, ...args] = splitCommand(this.command);
    for (let state = this.waiting.shift(); state; state = this.waiting.shift()) {
      await runProgram(program, [...args, state], { directory: this.directory, limitSeconds: LIMIT_SECONDS }).catch(
        (error) => this.log.warn(`satellite.state-command ${causeOf(error)}.`),
      );
    }
    this.running = undefined;
  }
}
