import type { LiveSource } from "../live/live-source";
import type { PlaybackRequest } from "../live/link";
import type { Player, Step } from "../playback/player";
import { NO_SPAN, type PlaybackState } from "../playback/state";
import { clampTime, type Nanos } from "../time";

const MESSAGE_STEP = 100_000_000n;

/**
 * The timeline of a live source. It moves through the buffer or, where the server offers playback
 * control, moves the server, while the player keeps to the newest message.
 */
export class LiveTimeline {
  readonly #source: LiveSource;
  readonly #player: Player;
  #speed = 1;

  constructor(source: LiveSource, player: Player) {
    this.#source = source;
    this.#player = player;
  }

  /** Keeps the player up with the source. `onNewRun` hears when times count from a new origin. */
  start(onNewRun: () => void): void {
    const source = this.#source;
    let { origin } = source;
    const rejoin = () => this.#player.follow(source.span ?? NO_SPAN);
    source.observe({
      grew: () => {
        this.#player.grow(source.span ?? NO_SPAN);
        if (origin === source.origin) return;
        origin = source.origin;
        onNewRun();
      },
      // By then, the message that ended the last run has given the new one its first time.
      restarted: () =>
        queueMicrotask(() => {
          rejoin();
          onNewRun();
        }),
    });
    rejoin();
  }

  /** The player's state as the window should show it. */
  present(state: PlaybackState): PlaybackState {
    const { server, serverPlayback, origin } = this.#source;
    const span = server.playbackSpan;
    if (!span) return { ...state, origin: origin ?? state.span.start };
    const time = clampTime(state.time, span);
    const { speed = 1 } = serverPlayback ?? {};
    return { span, time, isPlaying: this.#serverPlays(), speed, loops: false };
  }

  play(): void {
    if (!this.#ask({ isPlaying: true })) this.#player.play();
  }

  pause(): void {
    if (!this.#ask({ isPlaying: false })) this.#player.pause();
  }

  seek(time: Nanos): void {
    if (!this.#ask({ seekTo: time })) this.#player.seek(time);
  }

  step(step: Step): void {
    // The protocol has no step to a message.
    const by = "by" in step ? step.by : step.toMessage === "next" ? MESSAGE_STEP : -MESSAGE_STEP;
    const seekTo = this.present(this.#player.state).time + by;
    if (!this.#ask({ isPlaying: false, seekTo })) this.#player.step(step);
  }

  setSpeed(speed: number): void {
    this.#player.setSpeed(speed);
    if (speed === this.#speed) return;
    this.#speed = speed;
    this.#ask({});
  }

  #serverPlays(): boolean {
    const { status = "playing" } = this.#source.serverPlayback ?? {};
    return status === "playing" || status === "buffering";
  }

  /** Whether the server is the one to ask. */
  #ask({ isPlaying = this.#serverPlays(), seekTo }: Partial<PlaybackRequest>): boolean {
    const span = this.#source.server.playbackSpan;
    if (!span) return false;
    const within = seekTo === undefined ? seekTo : clampTime(seekTo, span);
    this.#source.controlPlayback({ isPlaying, speed: this.#speed, seekTo: within });
    return true;
  }
}
