import fc from "fast-check";
import { expect, test } from "vitest";
import { defaultSettings } from "#shared/settings/schema";
import { Sessions } from "./sessions.js";

function manager() {
  const sessions = new Sessions(defaultSettings);
  const all = [];
  const send = (event, now = 0) => {
    // As the pipeline does: a command is published unless its turn was cancelled.
    const isOver = all.some(({ kind, turn }) => turn === event.turn && ["publish", "cancel"].includes(kind));
    const published = event.kind === "heard" && !isOver ? [{ kind: "publish", turn: event.turn }] : [];
    const effects = [...published, ...sessions.handle(event, now)];
    all.push(...effects);
    return effects.map((effect) => {
      const { sessionId } = effect.session ?? (effect.turn ?? effect.speech)?.session ?? effect;
      return [effect.kind, sessionId, effect.reason ?? effect.speech?.text].join(" ").trim();
    });
  };
  const last = (kind) => all.findLast((effect) => effect.kind === kind);
  return {
    sessions,
    all,
    send,
    wake: (sessionId, now, isIdGiven = true) =>
      send({ kind: "wake", session: { siteId: "hall", sessionId }, isIdGiven }, now),
    start: (sessionId, more) =>
      send({ kind: "start", session: { siteId: "hall", sessionId }, canBeEnqueued: true, question: {}, ...more }),
    hear: (more) => send({ kind: "heard", turn: last("listen").turn, ...more }),
    spoken: () => send({ kind: "spoken", speech: last("say").speech }),
    waitOut: () => send({ kind: "tick" }, sessions.nextDeadline),
  };
}

test("an intent leaves the session to a skill, and a new wake word takes the room back", () => {
  const { wake, hear, send } = manager();
  expect([wake("a"), hear(), wake("b")]).toEqual([
    ["started a", "listen a"],
    ["publish a"],
    ["ended a abortedByUser", "started b", "listen b"],
  ]);
  expect(send({ kind: "end", sessionId: "a", text: "Done" })).toEqual(["say a Done"]);
});

test("a command that is still being decoded at the next wake word is not lost", () => {
  const { wake, send, all } = manager();
  wake("a");
  expect([wake("a"), wake("b")]).toEqual([[], ["cut-short a", "started b", "listen b"]]);
  expect(send({ kind: "heard", turn: all[1].turn })).toEqual(["publish a", "ended a nominal"]);
});

test("a call that both the device and the hub spot opens one session", () => {
  const { wake } = manager();
  wake("a", 0, false);
  expect(wake("b", 300, false)).toEqual([]);
});

test("queued sessions start after a timeout, again and again", () => {
  const { wake, start, hear, spoken, waitOut } = manager();
  wake("a");
  expect([start("b"), start("c"), hear()]).toEqual([["queued b"], ["queued c"], ["publish a"]]);
  expect([waitOut(), spoken()]).toEqual([["ended a timeout", "started b", "say b"], ["listen b"]]);
  expect(hear({ rejection: "no-speech" })).toEqual(["publish b", "ended b timeout", "started c", "say c"]);
});

test("an action that cannot be queued takes the room, and a notification answers an intent", () => {
  const { wake, start, hear, spoken } = manager();
  wake("a");
  expect(start("b", { canBeEnqueued: false })).toEqual(["cancel a", "ended a abortedByUser", "started b", "say b"]);
  spoken();
  hear();
  expect(start("c", { isNotification: true, question: { text: "Hi" } })).toEqual([
    "ended b nominal",
    "started c",
    "say c Hi",
  ]);
  expect(spoken()).toEqual(["ended c nominal"]);
});

test("a skill that asks again and again is stopped after three retries", () => {
  const { wake, hear, send, spoken } = manager();
  wake("a");
  hear();
  const outcomes = [1, 2, 3, 4].map(() => {
    send({ kind: "continue", sessionId: "a", question: { text: "What?", sendIntentNotRecognized: true } });
    spoken();
    return hear({ rejection: "low-confidence" })[1];
  });
  expect(outcomes).toEqual(["ask-skill a", "ask-skill a", "ask-skill a", "ended a intentNotRecognized"]);
});

test("after any events every room returns to idle, and no command is published twice", () => {
  const kind = fc.constantFrom(
    "wake",
    "wake",
    "start",
    "continue",
    "end",
    "heard",
    "heard",
    "spoken",
    "spoken",
    "reset",
    "tick",
  );
  const step = fc.record({
    kind,
    siteId: fc.constantFrom("hall", "den"),
    pick: fc.nat(3),
    flags: fc.tuple(fc.boolean(), fc.boolean(), fc.boolean()),
    rejection: fc.constantFrom(undefined, undefined, "low-confidence", "no-speech", "other-room"),
    wait: fc.oneof(fc.nat(2000), fc.nat(40_000)),
  });
  let published = 0;
  fc.assert(
    fc.property(fc.array(step, { maxLength: 120, size: "max" }), (steps) => {
      const { sessions, send, all, waitOut } = manager();
      const of = (...kinds) => all.filter((effect) => kinds.includes(effect.kind));
      let now = 0;
      for (const [
        index,
        {
          kind,
          siteId,
          pick,
          flags: [a, b, c],
          rejection,
          wait,
        },
      ] of steps.entries()) {
        const recent = (kind) => of(kind).at(-1 - pick);
        const sessionId = recent("started")?.session.sessionId ?? "none";
        const [turn, speech] = [recent("listen")?.turn, recent("say")?.speech];
        if ((kind === "heard" && !turn) || (kind === "spoken" && !speech)) continue;
        const session = { siteId, sessionId: kind === "wake" && a && b ? sessionId : String(index) };
        const question = { text: a ? "Which?" : undefined, sendIntentNotRecognized: b };
        now += wait;
        send(
          {
            kind,
            session,
            sessionId,
            siteId,
            turn,
            speech,
            question,
            rejection,
            isIdGiven: a,
            isNotification: b,
            canBeEnqueued: c,
            isAnswering: c,
          },
          now,
        );
        const done = new Set(of("publish", "cancel", "cut-short").map((effect) => effect.turn));
        const listening = of("listen")
          .filter(({ turn }) => !done.has(turn))
          .map(({ turn }) => turn.session.siteId);
        expect(new Set(listening).size).toBe(listening.length);
      }
      for (let ticks = 0; ticks < 500 && Number.isFinite(sessions.nextDeadline); ticks++) waitOut();
      expect(sessions.nextDeadline).toBe(Number.POSITIVE_INFINITY);
      for (const { session } of of("started", "queued"))
        expect(of("ended").filter((end) => end.session === session)).toHaveLength(1);
      for (const { turn } of of("listen"))
        expect(of("publish", "cancel").filter((end) => end.turn === turn)).toHaveLength(1);
      published += of("publish").length;
    }),
    { numRuns: 300 },
  );
  expect(published).toBeGreaterThan(100);
});
