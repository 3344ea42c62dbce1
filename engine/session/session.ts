import { ChannelCodecs } from "../codecs/registry";
import { Catalog } from "../derived/catalog";
import type { Derivation } from "../derived/derivation";
import { LiveSource } from "../live/live-source";
import { NO_CAPABILITIES } from "../live/robot";
import { Player } from "../playback/player";
import { RangeReader } from "../playback/range-reader";
import { NO_SPAN } from "../playback/state";
import type { ReportProblem } from "../problem";
import { connect, type Port } from "../rpc/rpc";
import type { Source } from "../source/source";
import { summarizeTopics } from "../source/topics";
import type { SessionApi, SessionClient, SourceSummary } from "./api";
import { recordTo, writeClip } from "./clip";
import type { DataScope } from "./data-scope";
import { HitTopic } from "./hit-topic";
import { LiveTimeline } from "./live-timeline";
import { movingBatch } from "./moving-batch";
import { attachPanel, type AttachedPanel } from "./panel-data";
import { RuleScan } from "./rule-scan";

/** Plays an open source to a window's panels. Resolves once the window has its first state. */
export async function serveSession(
  source: Source,
  port: Port,
  report: ReportProblem,
): Promise<void> {
  const panels = new Map<number, AttachedPanel>();
  const live = source instanceof LiveSource ? source : undefined;
  let recording: AbortController | undefined;
  let derivations: readonly Derivation[] = [];
  const api: SessionApi = {
    play: () => timeline.play(),
    pause: () => timeline.pause(),
    seek: (time) => timeline.seek(time),
    step: (step) => timeline.step(step),
    follow: () => live && player.follow(),
    setSpeed: (speed) => timeline.setSpeed(speed),
    setLoops: (loops) => player.setLoops(loops),
    setSpan(span) {
      player.setSpan(span);
      refreshPanels();
    },
    setVariables(variables) {
      scope.variables = variables;
      refreshPanels();
    },
    setDerivations(next) {
      derivations = next;
      describe();
    },
    setRules: (text) => void rules.start(text),
    writeClip: (request, sinkPort) => writeClip(source, request, sinkPort, report),
    async record(sinkPort) {
      if (!live) throw new Error("Only a live source can be recorded");
      return await recordTo(live, sinkPort, (recording = new AbortController()).signal);
    },
    stopRecording: () => recording?.abort(),
    // A copy, since the bytes may be a view of much more.
    readAttachment: async (id) => (await source.readAttachment?.(id))?.slice(),
    attachPanel: (id, panelPort) => void panels.set(id, attachPanel(scope, panelPort)),
    detachPanel(id) {
      panels.get(id)?.close();
      panels.delete(id);
    },
  };
  const { call, tell } = connect<SessionClient>(port, api);

  const span = source.info.denseSpan ?? source.info.span ?? NO_SPAN;
  const showPlayback = () => tell.playbackChanged(scope.playback());
  const hits = new HitTopic();
  const withHits = hits.addedTo(source);
  const player = new Player(withHits, span, showPlayback, report);
  const liveTimeline = live && new LiveTimeline(live, player);
  const timeline = liveTimeline ?? player;
  const scope: DataScope = {
    source,
    live,
    hits,
    playback: () => liveTimeline?.present(player.state) ?? player.state,
    catalog: new Catalog(),
    codecs: new ChannelCodecs(report),
    player,
    ranges: new RangeReader(withHits, () => player.whenIdle()),
    transforms: {
      startTransform: tell.startTransform,
      runTransform: (instance, batch) => call.runTransform(instance, movingBatch(batch)),
      stopTransform: tell.stopTransform,
    },
    variables: new Map(),
  };

  const rules = new RuleScan(scope, { progressed: tell.scanChanged, topicChanged: describe });

  function refreshPanels(): void {
    for (const panel of panels.values()) panel.refresh();
  }

  function describe(): void {
    tell.derivationProblems(
      scope.catalog.update([...source.info.channels, ...hits.channels], derivations),
    );
    tell.sourceChanged(summarize(source, scope));
    refreshPanels();
  }

  if (live) {
    liveTimeline?.start(refreshPanels);
    live.observe({ described: describe, changed: tell.liveChanged, playbackChanged: showPlayback });
    tell.liveChanged(live.state);
  }
  describe();
  await call.playbackChanged(scope.playback());
}

function summarize({ info }: Source, { catalog, codecs, live }: DataScope): SourceSummary {
  const { channels, ...facts } = info;
  const ownTopics = new Set(channels.map(({ topic }) => topic));
  const topics = summarizeTopics(catalog.topicChannels()).map((topic) => ({
    ...topic,
    type: catalog
      .resolve({ topic: topic.name })
      .map((channel) => codecs.get(channel)?.type)
      .find(Boolean),
    convertibleTo: catalog.conversionsOf(topic.name),
    isDerived: !ownTopics.has(topic.name),
  }));
  const capabilities = live?.server.capabilities ?? NO_CAPABILITIES;
  return { ...facts, topics, isLive: live !== undefined, capabilities };
}
