/** What a satellite needs to reach its hub. */
export interface SatelliteSettings {
  satellite: { site: string };
  mqtt: { broker?: string; username: string; password: string; tls?: { ca: string } };
}

/** A satellite's profile.yml, with comments and with the settings that people add most. */
export function satelliteYaml({ satellite, mqtt }: SatelliteSettings): string {
  const quoted = JSON.stringify;
  const brokerAdvice = mqtt.tls ? "Without this, the satellite looks for its hub." : "Without TLS, this is needed.";
  const certificate = mqtt.tls?.ca.trim().replace(/^/gm, "      ");
  return [
    "# The profile.yml of one satellite. It holds a password, so keep it private.",
    '# To use a setting, remove the "# " before it. docs/settings.md lists them all.',
    "",
    "satellite:",
    "  ## The login below works only for this site id.",
    `  site: ${quoted(satellite.site)}`,
    "  # room: Kitchen",
    "",
    '## "arecord -L" lists the microphones.',
    "# audio.device: plughw:CARD=Device",
    "",
    "mqtt:",
    `  ## The hub's address. ${brokerAdvice}`,
    mqtt.broker ? `  broker: ${quoted(mqtt.broker)}` : `  # broker: ${mqtt.tls ? "mqtts" : "mqtt"}://hub.local`,
    `  username: ${quoted(mqtt.username)}`,
    `  password: ${quoted(mqtt.password)}`,
    ...(certificate
      ? ["  tls:", "    ## The certificate by which the satellite knows its hub.", "    ca: |", certificate]
      : []),
    "",
  ].join("\n");
}
