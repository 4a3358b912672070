import { TONE_ID } from "#shared/audio/cues";
import { decodeSound } from "#shared/audio/decode";
import { lengthMs } from "#shared/audio/sound";
import { causeOf } from "#shared/base/errors";
import type { Connection } from "#shared/mqtt/connection";
import { messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import type { Loudspeaker } from "./devices/loudspeaker.js";

/** A sound of this length that is no spoken reply, such as music, is only paused for a command. */
const MEDIA_MS = 10_000;
/** It goes on from a little before where it was. */
const REWIND_MS = 1000;

/** What playback needs of its room. */
export interface PlaybackRoom {
  siteId: string;
  connection: Connection;
  loudspeaker: Loudspeaker;
  isListening: boolean;
  isSettled: boolean;
  mayPlay: boolean;
  until(isMet: () => boolean): Promise<void>;
  complain(error: unknown): void;
}

/** Plays what Hermes services send to a room, and never while it listens. */
export function servePlayback(room: PlaybackRoom): void {
  const { connection, siteId } = room;
  let isSaying = false;
  for (const isOn of [true, false]) {
    connection.onJson(topics.toggle("hotword", isOn), messages.toggle, (toggle) => {
      if (toggle.siteId === siteId && toggle.reason === "ttsSay") isSaying = !isOn;
    });
  }
  connection.onBytes(topics.playBytes(siteId, "#"), async (wav, [id]) => {
    try {
      await play(room, wav, id.startsWith(TONE_ID), isSaying);
    } catch (error) {
      room.complain(error);
      connection.publish(topics.error("audioServer/play"), { error: causeOf(error), siteId, context: id });
    }
    connection.publish(topics.playFinished(siteId), { id, sessionId: id });
  });
}

async function play(room: PlaybackRoom, wav: Buffer, isTone: boolean, isReply: boolean): Promise<void> {
  let sound = { ...decodeSound(wav), isTone };
  const isMedia = !isReply && !isTone && lengthMs(sound) >= MEDIA_MS;
  if (!isTone) await room.until(() => !room.isListening);
  while (room.mayPlay) {
    const playedMs = await room.loudspeaker.play(sound);
    if (playedMs === undefined || !isMedia) return;
    const position = Math.round((Math.max(0, playedMs - REWIND_MS) * sound.rate) / 1000);
    sound = { ...sound, samples: sound.samples.subarray(position) };
    await room.until(() => room.isSettled);
  }
}
