import fc from "fast-check";
import { expect, test } from "vitest";
import { defaultSettings } from "#shared/settings/schema";
import { Conversations } from "./conversations.js";

function kinds(...events) {
  const conversations = new Conversations(defaultSettings);
  const send = (kind) =>
    conversations.handle({ kind, sessionId: "a", cause: "gone" }, kind === "tick" ? conversations.nextDeadline : 0);
  return events.flatMap(send).map(({ kind }) => kind);
}

test("the hub's first startListening opens nothing, and that of a follow-up does", () => {
  expect(kinds("woken", "sent", "asked", "heard", "asked")).toEqual(["shut", "open"]);
});

test("a command is lost only if the hub has not heard it", () => {
  expect([kinds("woken", "sent", "tick"), kinds("woken", "heard", "broken")]).toEqual([
    ["shut", "lost"],
    ["shut", "shut"],
  ]);
});

test("after any events the satellite returns to idle with its microphone shut", () => {
  const kind = fc.constantFrom("woken", "sent", "asked", "heard", "answering", "ended", "broken", "tick");
  fc.assert(
    fc.property(
      fc.array(fc.record({ kind, sessionId: fc.constantFrom("a", "b"), wait: fc.nat(20_000) }), { size: "medium" }),
      (events) => {
        const [conversations, open] = [new Conversations(defaultSettings), new Set()];
        let now = 0;
        for (const event of [...events, { kind: "tick", wait: 100_000 }]) {
          now += event.wait;
          if (event.kind === "woken") open.add(event.sessionId);
          for (const { kind, sessionId } of conversations.handle({ ...event, cause: "gone" }, now))
            open[kind === "open" ? "add" : "delete"](sessionId);
        }
        expect([conversations.isIdle, [...open]]).toEqual([true, []]);
      },
    ),
  );
});
