import { TONE_ID } from "#shared/audio/cues";
import { decodeSound } from "#shared/audio/decode";
import { lengthMs } from "#shared/audio/sound";
import { causeOf } from "#shared/base/errors";
import type { Connection } from "#shared/mqtt/connection";
import { messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import type { Loudspeaker } from "./devices/loudspeaker.js";

/** A sound at least this long that is not a spoken reply counts as media. A command pauses it instead of ending it. */
const MEDIA_MS = 10_000;
/** Paused media resumes this much before the point where it stopped. */
const REWIND_MS = 1000;

/** The parts of `Room` that playback uses. */
export interface PlaybackRoom {
  siteId: string;
  connection: Connection;
  loudspeaker: Loudspeaker;
  isListening: boolean;
  isSettled: boolean;
  mayPlay: boolean;
  until(isMet: () => boolean): Promise<void>;
  logPlaybackError(error: unknown): void;
}

/** Plays the sounds that arrive on Hermes playBytes. All but tones wait until the room has stopped listening. */
export function servePlayback(room: PlaybackRoom): void {
  const { connection, siteId } = room;
  let isSaying = false;
  for (const isOn of [true, false]) {
    connection.onJson(topics.toggle("hotword", isOn), messages.toggle, (toggle) => {
      if (toggle.siteId === siteId && toggle.reason === "ttsSay") isSaying = !isOn;
    });
  }
  connection.onBytes(topics.playBytes(siteId, "#"), async (wav, [id]) => {
    let isInterrupted = false;
    try {
      isInterrupted = await play(room, wav, id.startsWith(TONE_ID), isSaying);
    } catch (error) {
      room.logPlaybackError(error);
      connection.publish(topics.error("audioServer/play"), { error: causeOf(error), siteId, context: id });
    }
    connection.publish(topics.playFinished(siteId), { id, sessionId: id, ...(isInterrupted && { interrupted: true }) });
  });
}

/** Resolves to true if the sound was cut short for good. */
async function play(room: PlaybackRoom, wav: Buffer, isTone: boolean, isReply: boolean): Promise<boolean> {
  let sound = { ...decodeSound(wav), isTone };
  const isMedia = !isReply && !isTone && lengthMs(sound) >= MEDIA_MS;
  if (!isTone) await room.until(() => !room.isListening);
  while (room.mayPlay) {
    const playedMs = await room.loudspeaker.play(sound);
    if (playedMs === undefined || !isMedia) return playedMs !== undefined;
    const position = Math.round((Math.max(0, playedMs - REWIND_MS) * sound.rate) / 1000);
    sound = { ...sound, samples: sound.samples.subarray(position) };
    await room.until(() => room.isSettled);
  }
  return true;
}
