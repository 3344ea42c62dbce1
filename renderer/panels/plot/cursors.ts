/** What moves every frame, in seconds from the start. Only the parts that show it subscribe. */
export interface Cursors {
  readonly playhead?: number;
  /** The time under the pointer, here or elsewhere in the app. */
  readonly preview?: number;
}
