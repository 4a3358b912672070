import { type Segment, type SpeechEvent, segmentsOf } from "#shared/listening/segmenter";
import type { Profile } from "#shared/settings/profile";
import type { Settings } from "#shared/settings/schema";
import type { Transcript } from "#shared/transcript";
import { Endpointer } from "./endpointer.js";
import type { Recognizer } from "./engines/sphinx/recognizer.js";
import { type SecondTry, secondTryFor } from "./fallback.js";
import { type OpenEngine, openEngineFor } from "./open-engine.js";

/** How speech is heard: by a grammar, perhaps with a second try, or by an open engine. */
export type Hearing = { recognizer: Recognizer; secondTry?: SecondTry; withPhones?: boolean } | { open: OpenEngine };

export type StreamItem =
  SpeechEvent | { kind: "partial"; words: string[] } | (Segment<Transcript> & { verdict: Transcript });

/** Without a recognizer, the open engine. */
export function hearingFor(profile: Profile, recognizer: Recognizer | undefined): Hearing {
  return recognizer
    ? { recognizer, secondTry: secondTryFor(profile, (...job) => recognizer.transcribe(...job)) }
    : { open: openEngineFor(profile) };
}

export async function hearRecording(samples: Int16Array, hearing: Hearing): Promise<Transcript> {
  if ("open" in hearing) return hearing.open(samples);
  const first = await hearing.recognizer.transcribe(samples, { withPhones: hearing.withPhones });
  return hearing.secondTry?.(first, samples) ?? first;
}

/** Each command in a stream, with word times counted from the command's own start. Mere noises are left out. */
export async function* commandsIn(
  audio: AsyncIterable<Int16Array>,
  hearing: Hearing,
  settings: Settings,
  withPartials = false,
): AsyncGenerator<StreamItem> {
  let endpointer: Endpointer | undefined;
  const newJudge = (recognizer: Recognizer, withPhones?: boolean) => (): Endpointer => {
    endpointer = new Endpointer(recognizer, { withPhones });
    return endpointer;
  };
  for await (const item of segmentsOf(
    audio,
    settings,
    "open" in hearing ? undefined : newJudge(hearing.recognizer, hearing.withPhones),
  )) {
    if (item.kind === "going-on") {
      const words = withPartials ? await endpointer?.wordsSoFar() : undefined;
      if (words?.length) yield { kind: "partial", words };
    } else if (item.kind === "segment") {
      const first = item.verdict ?? (await hearRecording(item.samples, hearing));
      const verdict = ("open" in hearing ? undefined : await hearing.secondTry?.(first, item.samples)) ?? first;
      if (verdict.rejection !== "no-speech") yield { ...item, verdict };
    } else {
      yield item;
    }
  }
}
