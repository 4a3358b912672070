import { Counter, Gauge, Histogram, Registry } from "prom-client";
import { PROBLEM_KINDS } from "#shared/protocol/problem";
import { REJECTION_REASONS } from "#shared/protocol/transcript";
import { engineInfo } from "../asr/engines/choice.js";
import type { Site } from "../sites/sites.js";
import type { Uses } from "./services.js";

/** What /metrics serves. The library's default metrics are left out, because they wake the process 100 times a second. */
export function metricsOf({
  events,
  sites,
  connection,
  vocabulary,
  asr,
  dispatcher,
  health,
}: Uses<"events" | "sites" | "connection" | "vocabulary" | "asr" | "dispatcher" | "health">): Registry {
  const registry = new Registry();
  const registers = [registry];
  const gauge = (name: string, help: string, read: () => number | boolean): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(Number(read()));
      },
    });
  const total = (name: string, help: string, read: () => number): Counter =>
    new Counter({
      name,
      help,
      registers,
      collect() {
        this.reset();
        this.inc(read());
      },
    });
  const bySite = (name: string, help: string, read: (site: Site) => boolean): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      labelNames: ["site"],
      collect() {
        this.reset();
        for (const site of sites.all) this.set({ site: site.id }, Number(read(site)));
      },
    });

  gauge("earshot_healthy", "Whether the hub and its rooms have no problem.", () => health.problems.length === 0);
  new Gauge({
    name: "earshot_problems",
    help: "The problems that /health lists, by kind.",
    registers,
    labelNames: ["kind"],
    collect() {
      const { problems } = health;
      for (const kind of PROBLEM_KINDS) this.set({ kind }, problems.filter((each) => each.kind === kind).length);
    },
  });
  gauge("earshot_broker_up", "Whether the hub has its broker.", () => connection.isUp);
  gauge(
    "earshot_profile_faults",
    "Faults that keep the profile's files from being used.",
    () => vocabulary.faults.length,
  );
  gauge("earshot_neural_engine", "Whether a neural engine hears the commands.", () => engineInfo(asr.engine).isNeural);
  gauge("earshot_decoder_jobs", "Commands in the hub's own decoders.", () => asr.pool.jobCount);
  gauge("earshot_workers", "Workers on the broker.", () => dispatcher.workers.size);
  total("earshot_decoder_restarts_total", "Decoders that died.", () => asr.pool.restarts);
  total("earshot_worker_retries_total", "Commands that a worker failed to finish.", () => dispatcher.retries);
  bySite("earshot_site_online", "Whether a satellite is connected.", ({ isOnline }) => isOnline);
  bySite(
    "earshot_site_microphone_ok",
    "Whether its microphone works.",
    ({ isOnline, state }) => isOnline && state.microphone === "ok",
  );
  gauge("process_resident_memory_bytes", "Resident memory.", () => process.memoryUsage.rss());
  gauge("process_start_time_seconds", "When the process began.", () => Math.round(performance.timeOrigin / 1000));
  total("process_cpu_seconds_total", "User and system CPU time.", () => {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  });

  const commands = new Counter({
    name: "earshot_commands_total",
    help: 'Commands, by "intent" or the reason for their rejection.',
    labelNames: ["outcome"],
    registers,
  });
  const decoding = new Histogram({
    name: "earshot_decode_seconds",
    help: "The time that decoding a command took.",
    buckets: [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5],
    registers,
  });
  const count = (outcome: string, seconds: number): void => {
    commands.inc({ outcome });
    if (seconds > 0) decoding.observe(seconds);
  };
  // Prometheus sees no growth in a series that begins above 0, so an alert would miss an outcome's first time.
  for (const outcome of ["intent", ...REJECTION_REASONS]) commands.inc({ outcome }, 0);
  events.on("intent", ({ transcribe_seconds }) => count("intent", transcribe_seconds));
  events.on("rejected", ({ reason, transcribe_seconds }) => count(reason, transcribe_seconds));
  return registry;
}
