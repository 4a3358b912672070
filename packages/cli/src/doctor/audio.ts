import { loadCues } from "#shared/audio/cues";
import { MissingRecorder, microphone } from "#shared/audio/microphone";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { wavOf } from "#shared/audio/sound";
import { play } from "#shared/audio/speaker";
import { causeOf } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { Profile } from "#shared/settings/profile";
import { type Finding, fault, ok, warning } from "./finding.js";

const SECONDS = 3;
/** Speech that peaks below this level (dBFS) is too quiet to recognise well. */
const QUIET_DB = -45;
/** The share of samples that may clip before the microphone counts as too loud. */
const MOST_CLIPPED = 0.001;

/** Records a few seconds, and checks that the recorder works and that the level is usable. */
export async function checkMicrophone({ settings }: Profile, log: Log, signal: AbortSignal): Promise<Finding[]> {
  const chunks: Int16Array[] = [];
  let length = 0;
  try {
    for await (const chunk of microphone(settings, signal)) {
      if (chunks.push(chunk) === 1) log.info(`Recording for ${SECONDS} s: say something.`);
      length += chunk.length;
      if (length >= SECONDS * SAMPLE_RATE) break;
    }
  } catch (error) {
    return [fault("recorder", causeOf(error), fixForRecorder(error))];
  }
  return [judgeDevice(settings["audio.device"]), judgeLevel(joinSamples(chunks))];
}

function judgeDevice(device = ""): Finding {
  if (!/hw:(CARD=)?\d+(,|$)/.test(device)) return ok("recorder", "It gives audio.");
  const fix = 'Find the card\'s name with "arecord -l", and set audio.device to plughw:CARD=name.';
  return warning("recorder", `It gives audio, but the number in ${device} may be another card's after a reboot.`, fix);
}

function fixForRecorder(error: unknown): string {
  if (error instanceof MissingRecorder) return "Run: sudo apt install alsa-utils";
  if (/busy/i.test(causeOf(error)))
    return "If PipeWire has it, as on a desktop, set audio.device to pipewire. Else stop what uses it, such as: sudo systemctl stop earshot-satellite";
  if (/permission/i.test(causeOf(error))) return 'Add this user to the group "audio", and log in again.';
  return 'Find the name of the microphone\'s card with "arecord -l", and set audio.device to plughw:CARD=name.';
}

function judgeLevel(samples: Int16Array): Finding {
  const raise = 'Unmute and raise the capture level in "alsamixer" (F4), or choose another audio.device.';
  if (samples.every((sample) => sample === samples[0])) return fault("microphone", "It gives only silence.", raise);
  if (samples.subarray(-SAMPLE_RATE).every((sample) => sample === samples.at(-1)))
    return warning("microphone", "It turned to silence, which is right only if it has a noise gate.", raise);
  const offset = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  const peak = samples.reduce((largest, sample) => Math.max(largest, Math.abs(sample - offset)), 1);
  const decibels = Math.round(20 * Math.log10(peak / 32768));
  if (samples.filter((sample) => Math.abs(sample) >= 32700).length > MOST_CLIPPED * samples.length)
    return warning("microphone", "It is so loud that it distorts.", 'Lower the capture level in "alsamixer" (F4).');
  if (decibels < QUIET_DB) return warning("microphone", `Its peak is ${decibels} dB, too quiet if you spoke.`, raise);
  return ok("microphone", `Its peak is ${decibels} dB.`);
}

export async function checkSpeaker(profile: Profile, signal: AbortSignal): Promise<Finding[]> {
  const cue = Object.values(loadCues(profile)).find(Boolean) ?? { samples: new Int16Array(1600), rate: SAMPLE_RATE };
  try {
    await play(wavOf(cue), profile.settings, 15, signal);
    return [ok("speaker", 'A sound was played. If you heard none, raise the volume in "alsamixer".')];
  } catch (error) {
    const fix =
      'Find the name of the speaker\'s card with "aplay -l", and set audio.play-command to: aplay -q -D plughw:CARD=name (under PipeWire: aplay -q -D pipewire)';
    return [fault("speaker", causeOf(error), fix)];
  }
}
