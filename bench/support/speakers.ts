import { PowerSpectrum } from "#shared/audio/spectrum";

const [WINDOW, BANDS] = [512, 32];

/**
 * Sorts recordings that have no speaker labels into groups, by the voice, the microphone and the background.
 * With fewer groups than speakers, one speaker's recordings are likely to stay together. Gives each one's group.
 */
export function speakerGroups(clips: Int16Array[], count: number): number[] {
  const prints = clips.map(fingerprint);
  const groups = prints.map((centre, index) => ({ centre, members: [index] }));
  while (groups.length > count) {
    // Ward's rule: join the two groups whose union adds least to the spread.
    let best = { cost: Number.POSITIVE_INFINITY, one: 0, other: 0 };
    for (const [one, { centre, members }] of groups.entries()) {
      for (let other = one + 1; other < groups.length; other++) {
        const size = groups[other].members.length;
        const distance = centre.reduce((sum, value, at) => sum + (value - groups[other].centre[at]) ** 2, 0);
        const cost = (distance * size * members.length) / (size + members.length);
        if (cost < best.cost) best = { cost, one, other };
      }
    }
    const members = [...groups[best.one].members, ...groups.splice(best.other, 1)[0].members];
    groups[best.one] = { members, centre: mean(members.map((index) => prints[index])) };
  }
  return clips.map((_, index) => groups.findIndex(({ members }) => members.includes(index)));
}

/** The mean spectrum of the loudest fifth of a clip, and that of its quietest third. */
function fingerprint(clip: Int16Array): number[] {
  const spectrum = new PowerSpectrum(WINDOW);
  const edge = (band: number): number => Math.round(band + 2 + (WINDOW / 2 - BANDS - 2) * (band / BANDS) ** 2.5);
  const frames = Array.from({ length: Math.floor(clip.length / WINDOW) }, (_, frame) => {
    for (let at = 0; at < WINDOW; at++)
      spectrum.input[at] = clip[frame * WINDOW + at] * Math.sin((Math.PI * at) / WINDOW) ** 2;
    const power = spectrum.compute();
    return Array.from({ length: BANDS }, (_, band) =>
      Math.log10(power.subarray(edge(band), edge(band + 1)).reduce((sum, each) => sum + each, 100)),
    );
  });
  const level = (bands: number[]): number => bands.reduce((sum, each) => sum + each);
  frames.sort((a, b) => level(b) - level(a));
  return [...mean(frames.slice(0, frames.length / 5)), ...mean(frames.slice(-frames.length / 3))];
}

function mean(rows: number[][]): number[] {
  return rows[0].map((_, at) => rows.reduce((sum, row) => sum + row[at], 0) / rows.length);
}
