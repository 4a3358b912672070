import fc from "fast-check";
import { expect, test } from "vitest";
import { defaultSettings } from "#shared/settings/schema";
import { Sessions } from "./sessions.js";

function kinds(...events) {
  const sessions = new Sessions(defaultSettings);
  const send = (kind) =>
    sessions.handle({ kind, sessionId: "a", cause: "gone" }, kind === "tick" ? sessions.nextDeadline : 0);
  return events.flatMap(send).map(({ kind }) => kind);
}

test("the hub's first startListening opens nothing, and that of a follow-up does", () => {
  expect(kinds("wake", "audio-sent", "start-listening", "stop-listening", "start-listening")).toEqual([
    "close-gate",
    "open-gate",
  ]);
});

test("a command is lost only if the hub has not captured it", () => {
  expect([kinds("wake", "audio-sent", "tick"), kinds("wake", "stop-listening", "disconnected")]).toEqual([
    ["close-gate", "lost"],
    ["close-gate", "close-gate"],
  ]);
});

test("after any events the satellite returns to idle with its gate closed", () => {
  const kind = fc.constantFrom(
    "wake",
    "audio-sent",
    "start-listening",
    "stop-listening",
    "answering",
    "ended",
    "disconnected",
    "tick",
  );
  fc.assert(
    fc.property(
      fc.array(fc.record({ kind, sessionId: fc.constantFrom("a", "b"), wait: fc.nat(20_000) }), { size: "medium" }),
      (events) => {
        const [sessions, open] = [new Sessions(defaultSettings), new Set()];
        let now = 0;
        for (const event of [...events, { kind: "tick", wait: 100_000 }]) {
          now += event.wait;
          if (event.kind === "wake") open.add(event.sessionId);
          for (const { kind, sessionId } of sessions.handle({ ...event, cause: "gone" }, now))
            open[kind === "open-gate" ? "add" : "delete"](sessionId);
        }
        expect([sessions.isIdle, [...open]]).toEqual([true, []]);
      },
    ),
  );
});
