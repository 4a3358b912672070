import { SAMPLE_RATE } from "#shared/audio/pcm";
import { BUILT_IN_PROFILE } from "#shared/settings/profile";
import { defaultSettings } from "#shared/settings/schema";
import { type Corpus, profileOf, RECORDED_PHRASES } from "../support/corpus.js";
import { type Batch, earshotBatch, pocketSphinxBatch, writeClips } from "../support/decoders.js";
import { padded } from "../support/noise.js";
import { type Panel, ticks } from "../support/plot.js";
import { percent, progress, type Row, shares } from "../support/report.js";

const SHORT_SENTENCES = [
  ...RECORDED_PHRASES,
  "yes",
  "no",
  "stop",
  "next",
  "cancel",
  "lights on",
  "lights off",
  "good night",
];

export function shortProfile(): string {
  return profileOf(SHORT_SENTENCES);
}

export async function measureRejection(corpus: Corpus): Promise<{ rows: Row[]; panel: Panel }> {
  const [commands, pieces] = [corpus.homeCommands(), corpus.talkPieces()];
  const profile = profileOf(commands.map(({ text }) => text));
  const [commandFiles, pieceFiles] = [commands, pieces].map((clips) => writeClips(clips.map(({ samples }) => samples)));
  const acted = ({ outcomes }: Batch): boolean[] => outcomes.map(({ acted }) => acted !== undefined);
  const right = ({ outcomes }: Batch): boolean[] =>
    outcomes.map(({ acted }, index) => acted?.intent.name === String(index));
  progress("Home commands and talk");
  const [home, talk] = [await earshotBatch(profile, commandFiles), await earshotBatch(profile, pieceFiles)];
  progress("Home commands and talk: PocketSphinx");
  const [peerHome, peerTalk] = [
    await pocketSphinxBatch(profile, commandFiles),
    await pocketSphinxBatch(profile, pieceFiles),
  ];
  progress("Other grammars");
  const builtIn = await earshotBatch(BUILT_IN_PROFILE, pieceFiles);
  const short = await earshotBatch(shortProfile(), pieceFiles);
  const names = RECORDED_PHRASES.flatMap((phrase, intent) =>
    corpus.wakeClips(phrase).map((clip) => ({ ...clip, intent })),
  );
  const heardNames = (await earshotBatch(shortProfile(), writeClips(names.map(({ samples }) => samples)))).outcomes;
  const [known, unknown] = [false, true].map((isHeldOut) =>
    commands.filter((command) => command.isHeldOut === isHeldOut),
  );
  const nearMisses = await earshotBatch(
    profileOf(known.map(({ text }) => text)),
    writeClips(unknown.map(({ samples }) => samples)),
  );

  const noise = corpus.noise();
  const bursts = Array.from({ length: 56 }, (_, second) =>
    padded(noise.subarray(second * SAMPLE_RATE).subarray(0, ((1 + (second % 4)) * SAMPLE_RATE) / 2), 1),
  );
  const clatter = await earshotBatch(BUILT_IN_PROFILE, writeClips(bursts));

  const curve = (
    name: string,
    meant: [Batch["outcomes"], (index: number) => number],
    unmeant: Batch,
  ): Panel["series"][number] => {
    const at = (threshold: number): [number, number] => [
      percent(unmeant.outcomes.map(({ confidence }) => confidence >= threshold)),
      percent(
        meant[0].map(
          ({ nearest, confidence }, index) => confidence < threshold || nearest.intent.name !== String(meant[1](index)),
        ),
      ),
    ];
    const points = Array.from({ length: 161 }, (_, step) => at(1 / (1 + Math.exp(step / 10 - 8))));
    return { name, points, marks: [at(defaultSettings["speech-to-text.threshold"])] };
  };
  return {
    rows: [
      {
        what: `Pieces of talk taken for a home command, of ${pieces.length}`,
        target: "at most 1 %",
        earshot: shares(pieces, acted(talk)),
        peer: shares(pieces, acted(peerTalk)),
      },
      { what: "… for a built-in sentence", earshot: shares(pieces, acted(builtIn)) },
      { what: "… for one of 12 commands of one or two words", earshot: shares(pieces, acted(short)) },
      {
        what: `Bursts of kitchen noise taken for a built-in sentence, of ${bursts.length}`,
        earshot: `${percent(acted(clatter)).toFixed(1)} %`,
      },
      {
        what: `Home commands right, of ${commands.length} (synthetic voices)`,
        target: "93 %",
        earshot: shares(commands, right(home)),
        peer: shares(commands, right(peerHome)),
      },
      {
        what: `Commands of one or two words right, of ${names.length}`,
        earshot: shares(
          names,
          names.map(({ intent }, index) => heardNames[index].acted?.intent.name === String(intent)),
        ),
      },
      {
        what: `Home commands left out of the grammar, yet taken for another, of ${unknown.length}`,
        earshot: `${percent(acted(nearMisses)).toFixed(1)} %`,
      },
    ],
    panel: {
      title: "Commands (dot: default threshold)",
      x: { label: "Pieces of talk accepted, %", ticks: ticks(0, 1, 2, 3, 4, 5) },
      y: { label: "Commands missed or wrong, %", ticks: ticks(0, 10, 20, 30, 40) },
      series: [
        curve("Home commands (synthetic)", [home.outcomes, (index) => index], talk),
        curve("One or two words (real voices)", [heardNames, (index) => names[index].intent], short),
      ],
    },
  };
}
