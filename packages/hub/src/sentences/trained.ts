import type { Fault } from "#shared/base/errors";
import type { Profile } from "#shared/settings/profile";
import type { SentenceGraph } from "./graph.js";
import type { ProfileSentences } from "./load.js";

/** A profile's sentences, compiled into one graph. That is enough to understand text. */
export interface TrainedSentences {
  profile: Profile;
  sentences: ProfileSentences;
  graph: SentenceGraph;
  notices: Fault[];
}
