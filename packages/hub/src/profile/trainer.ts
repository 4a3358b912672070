import { parentPort, workerData } from "node:worker_threads";
import { causeOf, type Fault, ProfileError } from "#shared/base/errors";
import { Lexicon } from "#shared/language/pronunciation/lexicon";
import type { Profile } from "#shared/settings/profile";
import { hasSphinxModel, modelFor } from "#shared/sphinx/model-files";
import { type TrainedProfile, type TrainingOptions, trainProfile } from "./training.js";

// A worker thread for training, which can take seconds and must not block the hub.

export type TrainerJob =
  | { kind: "train"; profile: Profile; options: Pick<TrainingOptions, "loaded" | "additions"> }
  | { kind: "prepare-guesses"; profile: Profile };

export type TrainerResult = { trained: TrainedProfile } | { faults: readonly Fault[]; notices?: readonly Fault[] };

async function run(job: TrainerJob): Promise<TrainerResult> {
  try {
    if (job.kind === "train") return { trained: await trainProfile(job.profile, job.options) };
    if (hasSphinxModel(job.profile)) new Lexicon(job.profile, modelFor(job.profile), []).alignedDictionary();
    return { faults: [] };
  } catch (error) {
    const fault = { file: job.profile.directory, cause: causeOf(error).replace(/\.$/, ""), fix: "Mend that" };
    return error instanceof ProfileError ? { faults: error.faults, notices: error.notices } : { faults: [fault] };
  }
}

parentPort?.postMessage(await run(workerData));
