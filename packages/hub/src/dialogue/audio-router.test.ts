import fc from "fast-check";
import { expect, test } from "vitest";
import { defaultSettings } from "#shared/settings/schema";
import { AudioRouter } from "./audio-router.js";

const HEARD = { words: [], confidence: 1, seconds: 0 };
const hall = { siteId: "hall", sessionId: "a", isWoken: true };

function woken() {
  const router = new AudioRouter(defaultSettings);
  const send = (event, now = 0) =>
    router
      .handle(event, now)
      .map(({ kind, request, transcript }) => [kind, request.sessionId, transcript?.rejection].join(" ").trim());
  send({ kind: "start", request: hall });
  const frame = (sequence, mark = "more", now = 0) =>
    send({ kind: "frame", siteId: "hall", frame: { tag: { sessionId: "a", sequence, mark } } }, now);
  return { router, send, frame, waitOut: () => send({ kind: "tick" }, router.nextDeadline) };
}

test("a command ends once, and leaves no deadline behind", () => {
  const { send, frame, router } = woken();
  expect([frame(0), frame(1, "end")]).toEqual([["audio a"], ["audio a", "finish-audio a"]]);
  const heard = { kind: "heard", request: hall, transcript: HEARD };
  expect([send(heard), send(heard), router.nextDeadline]).toEqual([["end a"], [], Number.POSITIVE_INFINITY]);
});

test("a repeated frame is ignored, and a missing frame spoils the command", () => {
  const { frame } = woken();
  expect([frame(0), frame(0), frame(2)]).toEqual([["audio a"], [], ["end a audio-lost"]]);
});

test("a satellite that dies in the middle of a command does not get half of it acted on", () => {
  const { frame, waitOut } = woken();
  frame(0);
  expect(waitOut()).toEqual(["end a audio-lost"]);
});

test("nor does one that comes back and wakes again", () => {
  const { frame, send } = woken();
  frame(0);
  expect(send({ kind: "cut-short", request: hall })).toEqual(["end a audio-lost"]);
});

test("audio without tags is over when it stops", () => {
  const { send, waitOut, router } = woken();
  send({ kind: "frame", siteId: "hall", frame: {} }, 100);
  expect([router.nextDeadline, waitOut()]).toEqual([1100, ["finish-audio a"]]);
});

test("every wait has an end, even for a decoder that never answers", () => {
  const { waitOut } = woken();
  expect([waitOut(), waitOut()]).toEqual([["finish-audio a"], ["end a too-late"]]);
});

test("a command that is decoded too late is not acted on", () => {
  const { send, frame } = woken();
  frame(0);
  expect(send({ kind: "heard", request: hall, transcript: HEARD }, 10_001)).toEqual(["end a too-late"]);
});

test("frames that are left over from the turn before do not spoil an answer", () => {
  const { send, frame } = woken();
  send({ kind: "cancel", request: hall });
  send({ kind: "start", request: { siteId: "hall", sessionId: "a" } });
  expect([frame(51), frame(0), frame(1)]).toEqual([[], ["audio a"], ["audio a"]]);
});

test("a stream that goes on after the command does not make a late result fresh", () => {
  const { send } = woken();
  send({ kind: "frame", siteId: "hall", frame: {} }, 30_000);
  expect(send({ kind: "heard", request: hall, transcript: HEARD, spokenAt: 2000 }, 30_001)).toEqual(["end a too-late"]);
});

test("whatever happens, each capture ends exactly once", () => {
  const site = fc.constantFrom("hall", "den");
  const tag = fc.record({ sessionId: site, sequence: fc.nat(3), mark: fc.constantFrom("more", "pause", "end") });
  const kind = fc.constantFrom("start", "frame", "frame", "stop", "heard", "cut-short", "cancel", "tick");
  const step = fc.record({
    kind,
    siteId: site,
    tag: fc.option(tag, { nil: undefined }),
    pick: fc.nat(),
    wait: fc.nat(4000),
  });
  fc.assert(
    fc.property(fc.array(step, { size: "large" }), (steps) => {
      const [router, started, effects] = [new AudioRouter(defaultSettings), [], []];
      let now = 0;
      for (const { kind, siteId, tag, pick, wait } of steps) {
        if (kind === "start")
          started.push({ siteId, sessionId: siteId, isWoken: pick % 2 === 0, waitsForStop: pick % 5 === 0 });
        const request = kind === "start" ? started.at(-1) : (started[pick % started.length] ?? hall);
        now += wait;
        effects.push(...router.handle({ kind, siteId, request, frame: { tag }, transcript: HEARD }, now));
      }
      for (let ticks = 0; ticks < 2; ticks++)
        effects.push(...router.handle({ kind: "tick" }, now + (ticks + 1) * 60_000));
      const ends = started.map(
        (request) => effects.filter((effect) => effect.kind === "end" && effect.request === request).length,
      );
      expect([ends, router.nextDeadline]).toEqual([started.map(() => 1), Number.POSITIVE_INFINITY]);
    }),
  );
});
