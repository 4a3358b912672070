language: en
intents:
  WaterPlant:
    data:
      - sentences: ["water the {plant}"]
lists:
  plant:
    values: [fern, cactus]
