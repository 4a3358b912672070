import { afterEach, expect, test, vi } from "vitest";
import { silentLog } from "#shared/base/log";
import { defaultSettings } from "#shared/settings/schema";
import { folderWith } from "../../../../test/support/processes.js";
import { DeviceWatch } from "./device-watch.js";
import { Sites } from "./sites.js";
import { StoredSites } from "./stored-sites.js";

const settings = { ...defaultSettings, "storage.directory": "." };
const format = { rate: 8000, channels: 1, bytesPerSample: 2, isFloat: false };

function hub(directory = folderWith()) {
  vi.useFakeTimers();
  const connection = { on() {}, onBytes() {}, publishState() {} };
  const sites = new Sites(connection, settings, new StoredSites({ directory, settings }, silentLog));
  const now = { isListening: false, isPlaying: false };
  const watch = new DeviceWatch({ sites, isListeningAt: () => now.isListening, mayPause: () => now.isPlaying });
  const send = (seconds) => {
    sites.noteDevice("esp");
    watch.hear("esp", { format, data: Buffer.alloc(16_000 * seconds, "noise") });
  };
  const isOnlineAfter = (seconds) => {
    vi.advanceTimersByTime(1000 * seconds);
    return sites.get("esp").isOnline;
  };
  return { directory, now, send, isOnlineAfter };
}

afterEach(() => vi.useRealTimers());

test("a streaming device is offline while it sends nothing, unless it plays, and after a restart too", () => {
  const { directory, now, send, isOnlineAfter } = hub();
  send(6);
  now.isPlaying = true;
  expect(isOnlineAfter(60)).toBe(true);
  now.isPlaying = false;
  expect([isOnlineAfter(10), isOnlineAfter(10)]).toEqual([true, false]);
  send(1);
  expect([isOnlineAfter(10), isOnlineAfter(10), hub(directory).isOnlineAfter(0)]).toEqual([true, false, false]);
});

test("a device that sends only its commands is never offline, even if it once streamed", () => {
  const { now, send, isOnlineAfter } = hub();
  send(6);
  expect(isOnlineAfter(60)).toBe(false);
  for (let command = 0; command < 5; command++) {
    now.isListening = true;
    send(8);
    now.isListening = false;
    send(2);
    expect(isOnlineAfter(3600)).toBe(true);
  }
});
