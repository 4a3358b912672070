/** Decisions without I/O: an event and the time in milliseconds go in, and effects come out. */
export interface Machine<Event, Effect> {
  handle(event: Event | { kind: "tick" }, now: number): Effect[];
  /** When it next wants a tick. */
  readonly nextDeadline: number;
}

/** Gives a machine its clock, and performs its effects in order, even where one of them causes an event. */
export class Clocked<Event, Effect> {
  private readonly effects: Effect[] = [];
  private isPerforming = false;
  private isClosed = false;
  private timer?: NodeJS.Timeout;
  private timerDeadline = Number.POSITIVE_INFINITY;

  constructor(
    private readonly machine: Machine<Event, Effect>,
    private readonly perform: (effect: Effect) => void,
    private readonly afterEvent?: () => void,
  ) {}

  handle(event: Event | { kind: "tick" }): void {
    if (this.isClosed) return;
    // Not the time of day, which jumps when a Pi finds its time server.
    this.effects.push(...this.machine.handle(event, performance.now()));
    if (this.isPerforming) return;
    this.isPerforming = true;
    try {
      for (let effect = this.effects.shift(); effect; effect = this.effects.shift()) this.perform(effect);
    } finally {
      this.isPerforming = false;
      this.arm();
    }
    this.afterEvent?.();
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
  }

  /** A tick that comes too early does no harm, so the timer is only ever moved forward. */
  private arm(): void {
    const deadline = this.machine.nextDeadline;
    if (deadline >= this.timerDeadline || this.isClosed) return;
    clearTimeout(this.timer);
    this.timerDeadline = deadline;
    const tick = (): void => {
      this.timerDeadline = Number.POSITIVE_INFINITY;
      this.handle({ kind: "tick" });
    };
    // After a stall, what has arrived in the meantime is read first.
    this.timer = setTimeout(() => setImmediate(tick), Math.max(1, deadline - performance.now()));
  }
}

export function firstDeadline(waiting: Iterable<{ deadline: number }>): number {
  let first = Number.POSITIVE_INFINITY;
  for (const { deadline } of waiting) first = Math.min(first, deadline);
  return first;
}
