// Rasa's YAML training data: earshot generate-examples -n 5000 | node rasa.js > nlu.yml
import { createInterface } from "node:readline";

const sentencesOf = new Map();
for await (const line of createInterface({ input: process.stdin })) {
  const { raw_text, intent, entities } = JSON.parse(line);
  const characters = [...raw_text];
  let limit = characters.length;
  // From the right, so that the offsets stay true. Rasa has no entities within entities, or without words.
  for (const { entity, value, raw_value, raw_start, raw_end } of entities.toReversed()) {
    if (raw_end > limit || raw_value === "") continue;
    characters.splice(
      raw_start,
      raw_end - raw_start,
      `[${raw_value}]${JSON.stringify({ entity, value: String(value) })}`,
    );
    limit = raw_start;
  }
  sentencesOf.set(intent.name, (sentencesOf.get(intent.name) ?? new Set()).add(characters.join("")));
}

console.log('version: "3.1"\nnlu:');
for (const [name, sentences] of sentencesOf) {
  console.log(`- intent: ${JSON.stringify(name)}\n  examples: |`);
  for (const sentence of sentences) console.log(`    - ${sentence}`);
}
