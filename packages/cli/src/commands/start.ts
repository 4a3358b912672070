import { relative } from "node:path";
import { runSatellite } from "#satellite/satellite";
import { MissingRecorder } from "#shared/audio/microphone";
import { packageFile } from "#shared/base/package-file";
import { withoutCredentials } from "#shared/mqtt/route";
import { brokerOption, type Command, hubOptions, siteOptions, wakeOptions, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { offerSpeechModel } from "../fetch-models.js";
import { serveHub } from "../serve-hub.js";
import { untilStopped } from "../streams.js";

export function describe(command: Command): Command {
  command.description("Run everything: broker, hub, and a satellite on this machine's microphone");
  command.option("--download", "first fetch the speech model, if it is missing");
  return withOptions(command, brokerOption, ...hubOptions, ...siteOptions, ...wakeOptions);
}

export async function run(context: Context, { download }: { download?: boolean }): Promise<void> {
  const { log } = context;
  const trained = await context.trainForHub();
  if (download) await offerSpeechModel(trained.profile, log);
  const { newDetector } = await context.loadDetectors();
  const signal = context.stopSignal();
  await serveHub(trained, log, signal, async ({ brokerUrl }) => {
    const settings = { ...trained.profile.settings, "mqtt.broker": brokerUrl };
    const onMicrophoneFault = (fault: string): void => {
      const sample = relative(".", packageFile("assets/demo/lamp-on.wav"));
      log.warn(`No microphone. ${fault}`);
      const program = relative(".", packageFile("bin/earshot.js"));
      log.info("The hub keeps running. To feed it a file, run this in another terminal:");
      log.info(
        `  node ${program} satellite --broker ${withoutCredentials(brokerUrl)} --site test --audio-source ${sample}`,
      );
    };
    const wakeWord = settings["wake-word.model"] ? "the wake word" : `"${settings["wake-word.phrase"][0]}"`;
    const onListening = (): void => log.info(`Listening. Say ${wakeWord}, then a command.`);
    await runSatellite({
      profile: { ...trained.profile, settings },
      newDetector,
      log,
      signal,
      onMicrophoneFault,
      onListening,
    }).catch((error) => {
      if (!(error instanceof MissingRecorder)) throw error;
      onMicrophoneFault(error.message);
    });
    await untilStopped(signal);
  });
}
