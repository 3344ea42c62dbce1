import type { Header } from "../messages/fields";
import type { Calibration } from "./camera-model";
import type { DepthStyle } from "./depth-style";
import type { RawImage } from "./raw";
import type { VideoChunk } from "./video";

export interface PictureOptions {
  readonly depth: DepthStyle;
  /** Undistorts with it. */
  readonly calibration?: Calibration;
}

export type Still = RawImage | { readonly format: string; readonly data: Uint8Array };

export interface Picture extends Header {
  readonly bitmap: ImageBitmap;
  /** It has one channel, so the depth style applies. */
  readonly isMeasured: boolean;
}

export interface PictureWorker {
  /** Shows the last picture again with the new options. */
  configure(options: PictureOptions): Promise<void>;
  /** Forgets all. Later pictures carry this `run`, which tells them from those under way. */
  reset(run: number): void;
  showStill(still: Still, header: Header): Promise<void>;
  feedVideo(chunks: readonly VideoChunk[], isSeek: boolean): void;
  /** The measurement, or the red, green and blue, at a pixel of the picture last shown. */
  valueAt(x: number, y: number): number[];
}

export interface PictureClient {
  show(picture: Picture, run: number): void;
  fail(problem: string, run: number): void;
}
