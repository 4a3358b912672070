/** A state machine without I/O: it takes an event and the time in milliseconds, and returns effects. */
export interface Machine<Event, Effect> {
  handle(event: Event | { kind: "tick" }, now: number): Effect[];
  /** The time at which the machine next needs a "tick" event. */
  readonly nextDeadline: number;
}

/**
 * Runs a state machine: supplies the time and the ticks, and performs the effects in order, even if an effect raises
 * another event.
 */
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
    // Use the monotonic clock: the time of day jumps when a Pi first reaches its time server.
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

  /** Sets the timer for the next deadline. An early tick is harmless, so a running timer is only ever made earlier. */
  private arm(): void {
    const deadline = this.machine.nextDeadline;
    if (deadline >= this.timerDeadline || this.isClosed) return;
    clearTimeout(this.timer);
    this.timerDeadline = deadline;
    const tick = (): void => {
      this.timerDeadline = Number.POSITIVE_INFINITY;
      this.handle({ kind: "tick" });
    };
    // setImmediate lets pending I/O run first, so that a stall does not time out a reply that has already arrived.
    this.timer = setTimeout(() => setImmediate(tick), Math.max(1, deadline - performance.now()));
  }
}

export function firstDeadline(waiting: Iterable<{ deadline: number }>): number {
  let first = Number.POSITIVE_INFINITY;
  for (const { deadline } of waiting) first = Math.min(first, deadline);
  return first;
}
