import { expect, test } from "vitest";
import { defaultSettings } from "#shared/settings/schema";
import { Sessions } from "./sessions.js";

const HEARD = { words: [], confidence: 1, seconds: 0 };
const hall = { siteId: "hall", sessionId: "a", wakewordId: "computer" };

function woken() {
  const sessions = new Sessions(defaultSettings);
  const send = (event, now = 0) =>
    sessions
      .handle(event, now)
      .map(({ kind, session, transcript }) => [kind, session.sessionId, transcript?.rejection].join(" ").trim());
  send({ kind: "wake", session: hall });
  const frame = (sequence, mark = "more", now = 0) =>
    send({ kind: "frame", siteId: "hall", frame: { tag: { sessionId: "a", sequence, mark } } }, now);
  return { sessions, send, frame, waitOut: () => send({ kind: "tick" }, sessions.nextDeadline) };
}

test("a command ends once, and leaves no deadline behind", () => {
  const { send, frame, sessions } = woken();
  expect([frame(0), frame(1, "end")]).toEqual([["audio a"], ["audio a", "finish-audio a"]]);
  const heard = { kind: "heard", session: hall, transcript: HEARD };
  expect([send(heard), send(heard), sessions.nextDeadline]).toEqual([["end a"], [], Number.POSITIVE_INFINITY]);
});

test("a repeated wake or frame is ignored, and a missing frame spoils the command", () => {
  const { send, frame } = woken();
  expect(send({ kind: "wake", session: { ...hall } })).toEqual([]);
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
  expect(send({ kind: "wake", session: { ...hall, sessionId: "b" } })).toEqual(["end a audio-lost", "start b"]);
});

test("audio without tags is over when it stops", () => {
  const { send, waitOut, sessions } = woken();
  send({ kind: "frame", siteId: "hall", frame: {} }, 100);
  expect([sessions.nextDeadline, waitOut()]).toEqual([1100, ["finish-audio a"]]);
});

test("every wait has an end, even for a decoder that never answers", () => {
  const { waitOut } = woken();
  expect([waitOut(), waitOut()]).toEqual([["finish-audio a"], ["end a too-late"]]);
});

test("a command that is decoded too late is not acted on", () => {
  const { send, frame } = woken();
  frame(0);
  expect(send({ kind: "heard", session: hall, transcript: HEARD }, 10_001)).toEqual(["end a too-late"]);
});

test("a new wake word finishes the room's command, and leaves other rooms alone", () => {
  const { send } = woken();
  expect(send({ kind: "wake", session: { ...hall, siteId: "den", sessionId: "b" } })).toEqual(["start b"]);
  expect(send({ kind: "wake", session: { ...hall, sessionId: "c" } })).toEqual(["finish-audio a", "start c"]);
  expect(send({ kind: "frame", siteId: "attic", frame: {} })).toEqual([]);
});
