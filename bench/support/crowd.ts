import { setTimeout as delay } from "node:timers/promises";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { topics } from "#shared/protocol/topics";
import { Caller } from "../../test/support/caller.js";
import { Observer } from "../../test/support/observer.js";
import { until } from "../../test/support/processes.js";
import { isRight, type Order } from "./corpus.js";
import { speechEnd } from "./speech-end.js";

const SILENCE = new Int16Array(1.3 * SAMPLE_RATE);
const [FRAME_SAMPLES, LEVEL_MS] = [0.03 * SAMPLE_RATE, 10_000];

export interface Result {
  /** "right", "wrong", "doubled", "lost" for no answer at all, or the reason for a rejection. */
  outcome: string;
  /** The times until the answer, in ms. */
  afterWake: number;
  afterFrame: number;
  afterSpeech: number;
}

/** Where there is an echo or a background, the end of the speech must be given. */
type Spoken = Order & { speechEnd?: number };

function endOf(order: Spoken): number {
  return order.speechEnd ?? speechEnd(order.samples);
}

/** Many rooms in one process, each on its own connection, which speak real orders. */
export class Crowd {
  // biome-ignore lint/suspicious/noExplicitAny: it is either of two messages
  private readonly answers = new Map<string, { at: number; message: any }[]>();
  private readonly levels: NodeJS.Timeout;
  private readonly sessions: [sessionId: string, result: Result][] = [];

  private constructor(
    private readonly bus: Observer,
    readonly rooms: Caller[],
  ) {
    bus.client.on("message", () => {
      for (const { payload, at } of bus.seen.splice(0)) {
        const message = JSON.parse(payload.toString());
        this.answers.set(message.session_id, [...(this.answers.get(message.session_id) ?? []), { at, message }]);
      }
    });
    let turn = 0;
    this.levels = setInterval(() => {
      const { client, siteId } = rooms[turn++ % rooms.length];
      client.publish(topics.siteLevel(siteId), '{"peak_db":-60,"last_frame_seconds":0}');
    }, LEVEL_MS / rooms.length);
  }

  static async connect(url: string, count: number): Promise<Crowd> {
    const bus = await Observer.connect(url, topics.intent("#"));
    await bus.client.subscribeAsync(topics.rejected, { qos: 1 });
    const rooms: Caller[] = [];
    while (rooms.length < count) rooms.push(await Caller.connect(url, `room${rooms.length}`));
    return new Crowd(bus, rooms);
  }

  /** Says each order once, `atOnce` rooms at a time, and the rooms in turn. Their starts are spread over `spreadMs`. */
  async speak(orders: Spoken[], atOnce: number, pace = 1, spreadMs = 0): Promise<Result[]> {
    const results: Result[] = [];
    const free = [...this.rooms];
    let next = 0;
    const takeTurns = async (lane: number): Promise<void> => {
      await delay((lane * spreadMs) / atOnce);
      while (next < orders.length) {
        const [index, [room]] = [next++, free.splice(0, 1)];
        results[index] = await this.order(room, orders[index], pace);
        free.push(room);
      }
    };
    await Promise.all(Array.from({ length: atOnce }, (_, lane) => takeTurns(lane)));
    await delay(1000);
    for (const [sessionId, result] of this.sessions.splice(0))
      if ((this.answers.get(sessionId)?.length ?? 0) > 1) result.outcome = "doubled";
    return results;
  }

  /** Says the orders in as many rooms, timed so that they all end at the same moment. */
  endTogether(orders: Spoken[]): Promise<Result[]> {
    const ends = orders.map((order) => (1000 * endOf(order)) / SAMPLE_RATE);
    return Promise.all(
      orders.map(async (order, index) => {
        await delay(Math.max(...ends) - ends[index]);
        return this.order(this.rooms[index], order, 1);
      }),
    );
  }

  close(): void {
    clearInterval(this.levels);
    for (const link of [this.bus, ...this.rooms]) link.close();
  }

  private async order(room: Caller, order: Spoken, pace: number): Promise<Result> {
    const start = performance.now();
    const { sessionId, frameTimes } = await room.call(joinSamples([order.samples, SILENCE]), pace);
    const { at = Number.NaN, message } =
      (await until(
        () => this.answers.get(sessionId)?.[0],
        () => "an answer",
        15,
      ).catch(() => undefined)) ?? {};
    const result = {
      outcome: message ? (message.reason ?? (isRight(order, message) ? "right" : "wrong")) : "lost",
      afterWake: at - start,
      afterFrame: at - (frameTimes.findLast((time) => time <= at) ?? start),
      afterSpeech: at - (frameTimes[Math.floor(endOf(order) / FRAME_SAMPLES)] ?? at),
    };
    this.sessions.push([sessionId, result]);
    return result;
  }
}

export function count(results: Result[], ...outcomes: string[]): number {
  return results.filter(({ outcome }) => outcomes.includes(outcome)).length;
}

/** Every way to fail that is not a mishearing. */
export function lostAndDoubled(results: Result[]): string {
  const lost = count(results, "lost", "too-late", "audio-lost", "overloaded", "error", "other-room", "cancelled");
  return `${lost}, ${count(results, "doubled")} of ${results.length}`;
}
