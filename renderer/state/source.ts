import { create } from "zustand";

import type { LiveState } from "../../engine/live/state";
import type { PlaybackState } from "../../engine/playback/state";
import type { Problem } from "../../engine/problem";
import {
  connect,
  ConnectionClosed,
  ignoreClosed,
  moving,
  type Connection,
} from "../../engine/rpc/rpc";
import type { SessionApi, SessionClient, SourceSummary } from "../../engine/session/api";
import { TransformRouter } from "../derived/providers";
import { whenLifeEnds } from "../engine/liveness";
import type { SourceRequest, WorkerApi, WorkerClient } from "../engine/protocol";
import { addScanProgress, clearScan } from "./marks";
import { notifyError } from "./notices";
import { addProblem, setProblems } from "./problems";

export interface Engine extends Connection<SessionApi> {
  readonly request: SourceRequest;
  /** Work that has to be finished before the worker ends. */
  beforeClose?: () => Promise<unknown>;
}

interface SourceState {
  readonly engine?: Engine;
  readonly summary?: SourceSummary;
  readonly live?: LiveState;
  /** A source that is being opened. The current one stays until that has worked. */
  readonly opening?: { readonly name: string; readonly progress?: number; cancel(): void };
}

export const useSource = create<SourceState>(() => ({}));
/** Changes every frame during playback: select narrowly. */
export const usePlayback = create<{ state?: PlaybackState }>(() => ({}));

let engineLost: ((request: SourceRequest) => void) | undefined;

/** Says what to do when the open source's worker has ended without being closed. */
export function onEngineLost(recover: (request: SourceRequest) => void): void {
  engineLost = recover;
}

function takeWorker(): Worker {
  const worker =
    globalThis.firstEngineWorker ?? new Worker("/engine-worker.js", { name: "engine" });
  globalThis.firstEngineWorker = undefined;
  return worker;
}

/** Whether it opened. If not, the user has been told why, and what was open stays open. */
export async function openSource(
  name: string,
  request: SourceRequest,
  onFailure: (error: unknown) => void = notifyError,
): Promise<boolean> {
  useSource.getState().opening?.cancel();
  const worker = takeWorker();

  const isCurrent = () => useSource.getState().engine === engine;
  const first: { summary?: SourceSummary; playback?: PlaybackState; live?: LiveState } = {};
  const firstProblems: Problem[] = [];
  const transforms = new TransformRouter();
  const { port1, port2 } = new MessageChannel();
  const session = connect<SessionApi>(port1, {
    ...transforms.host,
    sourceChanged(described) {
      // By the name that the user knows: a bag's folder rather than its parts.
      const summary = { ...described, name };
      if (isCurrent()) useSource.setState({ summary });
      else first.summary = summary;
    },
    playbackChanged: (state) =>
      isCurrent() ? usePlayback.setState({ state }) : void (first.playback = state),
    liveChanged(change) {
      first.live = { ...first.live!, ...change };
      if (!isCurrent()) return;
      useSource.setState({ live: first.live });
      if (change.problems) setProblems("connection", change.problems);
    },
    scanChanged: (progress) => (isCurrent() ? addScanProgress(progress) : undefined),
    derivationProblems: (problems) => (isCurrent() ? setProblems("derived", problems) : undefined),
  } satisfies SessionClient);
  const control = connect<WorkerApi>(worker, {
    openProgress: (progress) => useSource.setState({ opening: { name, progress, cancel } }),
    problem: (problem) =>
      isCurrent() ? addProblem("source", problem) : void firstProblems.push(problem),
  } satisfies WorkerClient);
  const engine: Engine = {
    ...session,
    request,
    close() {
      const { beforeClose } = engine;
      engine.beforeClose = undefined;
      if (beforeClose) {
        const close = () => engine.close();
        beforeClose().then(close, close);
        return;
      }
      session.close();
      control.close();
      transforms.close();
      worker.terminate();
    },
  };
  function cancel(): void {
    engine.close();
    useSource.setState({ opening: undefined });
  }
  worker.onerror = ({ message }) =>
    addProblem("source", { severity: "error", message: `The engine failed: ${message}` });
  function onWorkerEnded(): void {
    engine.beforeClose = undefined;
    engine.close();
    if (isCurrent()) engineLost?.(request);
    else if (useSource.getState().opening?.cancel === cancel) {
      cancel();
      onFailure(new Error(`Cannot open ${name}: the engine crashed`));
    }
  }
  control.call.holdLifeLock().then(whenLifeEnds).then(onWorkerEnded, ignoreClosed);

  useSource.setState({ opening: { name, cancel } });
  try {
    await control.call.open(request, moving(port2, port2));
  } catch (error) {
    if (error instanceof ConnectionClosed) return false;
    cancel();
    onFailure(error);
    return false;
  }
  const { summary, live, playback } = first;
  replaceSource({ engine, summary, live, opening: undefined }, playback);
  for (const problem of firstProblems) addProblem("source", problem);
  return true;
}

export function closeSource(): void {
  replaceSource({ engine: undefined, summary: undefined, live: undefined }, undefined);
}

function replaceSource(next: SourceState, playback: PlaybackState | undefined): void {
  useSource.getState().engine?.close();
  setProblems("source", []);
  setProblems("derived", []);
  clearScan();
  setProblems("connection", next.live?.problems ?? []);
  usePlayback.setState({ state: playback });
  useSource.setState(next);
}

/** Sends to the open source, if there is one. */
export const player = () => useSource.getState().engine?.tell;
