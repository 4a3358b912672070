import { z } from "zod";
import { decodeAudioFile } from "#shared/audio/audio-file";
import { TooLongError } from "#shared/audio/conversion";
import { SampleConverter } from "#shared/audio/decode";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { wavOf } from "#shared/audio/sound";
import { NATIVE_FORMAT } from "#shared/audio/wav";
import { ALL_SITES } from "#shared/protocol/topics";
import { heardText } from "#shared/protocol/transcript";
import { transcriptionJson } from "#shared/protocol/transcription-json";
import type { Trial } from "#shared/protocol/web-messages";
import { intentOf, type MatchContext, type Outcome, understand } from "../../dialogue/understanding.js";
import { hermesIntent } from "../../hermes/intent.js";
import { refuse } from "../errors.js";
import { type Api, bytesOf, type Call, flag, queryOf, siteId, textOf, wantsJson, wavResponse } from "../requests.js";
import type { Uses } from "../services.js";

type Parts = Uses<"settings" | "vocabulary" | "asr" | "sites" | "speaker" | "speech" | "pipeline">;

const names = z.string().transform((list) => list.split(","));
const QUERY = {
  siteId: siteId.optional(),
  intentFilter: names.optional(),
  outputFormat: z.enum(["rhasspy", "hermes"]).optional(),
  act: flag,
  nohass: flag,
  noheader: flag,
};
const LONGEST_TEXT = 10_000;

/** Rhasspy's routes for speech and text. */
export function commandRoutes(api: Api, parts: Parts): void {
  const { settings, sites, speaker, speech } = parts;

  api.post("/api/text-to-intent", async (c) => {
    const text = (await textOf(c, settings)).trim();
    if (text.length > LONGEST_TEXT) refuse("too-large", `A command has at most ${LONGEST_TEXT} characters.`);
    const intent = await intentOf(text, contextFor(c, parts));
    const rejected = intent.intent.name ? undefined : { reason: "no-match" as const, text, confidence: 0 };
    return conclude(c, parts, { ...intent, words: [], transcribe_seconds: 0, rejected, acted: false });
  });

  api.post("/api/speech-to-intent", async (c) => {
    const { transcript, intent, rejection } = await hear(c, parts);
    const { words, seconds, confidence } = transcript;
    const rejected = rejection && { reason: rejection, text: heardText(transcript), confidence };
    const meaning = intent ?? (await intentOf("", { ...contextFor(c, parts), intents: [] }));
    return conclude(c, parts, { ...meaning, words, transcribe_seconds: seconds, rejected, acted: false });
  });

  api.post("/api/speech-to-text", async (c) => {
    const { transcript, rejection, audioSeconds } = await hear(c, parts);
    const json = transcriptionJson({ ...transcript, rejection }, audioSeconds);
    return wantsJson(c) ? c.json(json) : c.text(json.text);
  });

  let lastText = "";
  api.post("/api/text-to-speech", async (c) => {
    const query = queryOf(c, {
      siteId: names.pipe(z.array(siteId)).optional(),
      play: flag,
      repeat: flag,
      volume: z.coerce.number().min(0).max(1).optional(),
    });
    const text = query.repeat ? lastText : (await textOf(c, settings)).trim();
    if (text === "") refuse("bad-input", "There is no text to speak.");
    const sound = await speech.speechFor(text);
    lastText = text;
    const usual = sites.get(settings["satellite.site"]) ? settings["satellite.site"] : ALL_SITES;
    const places = query.play === false ? [] : (query.siteId ?? [usual]).flatMap((id) => sites.idsFor(id));
    await Promise.all(places.map((id) => speaker.say(id, { text, volume: query.volume })));
    return wavResponse(c, wavOf(sound, query.volume));
  });
}

function contextFor(call: Call, { vocabulary, sites }: Parts): MatchContext {
  const { siteId, intentFilter } = queryOf(call, QUERY);
  return {
    trained: vocabulary.trained,
    intents: intentFilter ?? vocabulary.usualIntents,
    room: siteId && sites.roomOf(siteId),
  };
}

async function hear(call: Call, parts: Parts): Promise<Outcome & { audioSeconds: number }> {
  const { intentFilter } = queryOf(call, QUERY);
  const samples = await audioOf(call, parts);
  const transcript = await parts.asr.transcribe(samples, { intents: intentFilter });
  return { ...(await understand(transcript, contextFor(call, parts))), audioSeconds: samples.length / SAMPLE_RATE };
}

async function audioOf(call: Call, { settings }: Parts): Promise<Int16Array> {
  const bytes = await bytesOf(call, settings, "limits.packet-bytes");
  const longest = settings["voice-command.wait-seconds"] + settings["voice-command.maximum-seconds"];
  const refuseLength = (): never =>
    refuse("too-large", `The audio is longer than ${longest} s (voice-command.wait-seconds and maximum-seconds).`);
  if (queryOf(call, QUERY).noheader) {
    const samples = new SampleConverter(NATIVE_FORMAT).push(bytes);
    return samples.length > longest * SAMPLE_RATE ? refuseLength() : samples;
  }
  return decodeAudioFile(bytes, longest).catch((error) =>
    error instanceof TooLongError ? refuseLength() : Promise.reject(error),
  );
}

/** Writes the response. Unlike Rhasspy, Earshot acts on the intent only if the request asks for that. */
async function conclude(call: Call, parts: Parts, trial: Trial): Promise<Response> {
  const { siteId = "default", act, nohass, outputFormat } = queryOf(call, QUERY);
  const { acted: _, rejected, words, transcribe_seconds: seconds, ...intent } = trial;
  if (!rejected && (act ?? nohass === false)) {
    const answer =
      (await parts.pipeline.actOn(siteId, intent, { words, seconds })) ??
      refuse("no-broker", "The broker cannot be reached, so nothing was done.");
    Object.assign(trial, { acted: true, reply: answer.text });
  }
  if (outputFormat !== "hermes") return call.json(trial);
  return call.json(
    rejected
      ? { type: "intentNotRecognized", value: { input: rejected.text, siteId } }
      : { type: "intent", value: hermesIntent(intent, { siteId }, words.length > 0 ? words : undefined) },
  );
}
