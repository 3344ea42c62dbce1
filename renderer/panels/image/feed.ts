import { messageOf } from "../../../engine/problem";
import type { MessageEvent, RenderState } from "../../../extensions-sdk/api";
import { around, readSpan } from "../scene/history";
import type { Need } from "../scene/layer";
import { kindOf, type Input } from "../scene/messages/schemas";
import { readCalibration, type Calibration } from "../scene/pictures/camera-model";
import type { DepthStyle } from "../scene/pictures/depth-style";
import { PictureStream, type Picture } from "../scene/pictures/stream";
import type { World } from "../scene/world";
import { Matcher } from "./matcher";

/** How far before a seek's target a matching image and annotations are looked for, in seconds. */
const MATCH_REACH = 2;

export interface FeedPlan {
  readonly image?: Input;
  readonly calibration?: Input;
  readonly annotations: readonly Input[];
  readonly synchronize: boolean;
  readonly rectify: boolean;
  readonly depth: DepthStyle;
}

/** Turns an Image panel's messages into the picture, calibration and annotations to show. */
export class ImageFeed {
  readonly #world: World;
  readonly #onChange: () => void;
  readonly #matcher = new Matcher();
  #plan: FeedPlan | undefined;
  #past = new AbortController();
  stream: PictureStream | undefined;
  picture: Picture | undefined;
  calibration: Calibration | undefined;
  pictureProblem: string | undefined;
  calibrationProblem: string | undefined;

  constructor(world: World, onChange: () => void) {
    this.#world = world;
    this.#onChange = onChange;
  }

  get annotations(): unknown[] {
    const stamp = this.#plan?.synchronize ? this.picture?.stamp : undefined;
    return (
      this.#plan?.annotations.flatMap(
        ({ topic }) => this.#matcher.annotations(topic, stamp) ?? [],
      ) ?? []
    );
  }

  /** Gives what has to be subscribed to. */
  configure(plan: FeedPlan): Need[] {
    const before = this.#plan;
    const wasHolding = this.#isHolding();
    this.#plan = plan;
    const { image, calibration, annotations } = plan;
    const isNewImage = JSON.stringify(image) !== JSON.stringify(before?.image);
    if (isNewImage) {
      this.stream?.close();
      this.#show(undefined);
      this.#matcher.clear();
      this.stream =
        image &&
        new PictureStream(this.#world, image, {
          show: (picture) => this.#show(picture),
          fail: (problem) => this.#fail(problem),
        });
    }
    if (calibration?.topic !== before?.calibration?.topic)
      this.calibration = this.calibrationProblem = undefined;
    this.#configureStream();
    const latest = image && this.#world.latest(image);
    if (latest && (isNewImage || wasHolding) && !this.#isHolding()) this.stream?.receive(latest);
    if (this.#isHolding() && !wasHolding) void this.#readPast();

    const imageNeed = this.#isHolding() ? image : this.stream?.need;
    return [imageNeed, calibration && { ...calibration, keepLast: 1 }, ...annotations].filter(
      (need) => need !== undefined,
    );
  }

  advance({ didSeek, currentFrame = [] }: RenderState): void {
    if (didSeek) {
      this.stream?.reset();
      this.#matcher.clear();
      this.#past.abort();
      if (this.#isHolding()) void this.#readPast();
      this.#onChange();
    }
    for (const event of currentFrame) this.#receive(event);
    this.#release();
  }

  close(): void {
    this.#past.abort();
    this.stream?.close();
    this.picture?.bitmap.close();
  }

  /** Whether images wait for their annotations. Video cannot, so its annotations wait for it. */
  #isHolding(): boolean {
    const plan = this.#plan;
    return (
      plan !== undefined &&
      plan.synchronize &&
      plan.annotations.length > 0 &&
      plan.image?.kind !== "video"
    );
  }

  #receive(event: MessageEvent): void {
    const isOf = (input?: Input) =>
      input?.topic === event.topic && input.kind === kindOf(event.schemaName);
    if (isOf(this.#plan?.image)) {
      if (this.#isHolding()) this.#matcher.addImage(event);
      else this.stream?.receive(event);
    } else if (isOf(this.#plan?.calibration)) this.#calibrate(event.message);
    else if (this.#plan?.annotations.some(isOf)) {
      this.#matcher.addAnnotations(event);
      this.#onChange();
    }
  }

  #release(): void {
    const image = this.#matcher.release(this.#plan?.annotations.map(({ topic }) => topic) ?? []);
    if (image) this.stream?.receive(image);
  }

  async #readPast(): Promise<void> {
    const { signal } = (this.#past = new AbortController());
    const { api, tree } = this.#world;
    const { image, annotations } = this.#plan!;
    for (const input of image ? [...annotations, image] : []) {
      for await (const event of readSpan(
        api,
        input,
        around(tree.now - MATCH_REACH, tree.now),
        signal,
      ))
        this.#receive(event);
    }
    if (!signal.aborted) this.#release();
  }

  #calibrate(message: unknown): void {
    const before = JSON.stringify([this.calibration, this.calibrationProblem]);
    try {
      [this.calibration, this.calibrationProblem] = [readCalibration(message), undefined];
    } catch (error) {
      [this.calibration, this.calibrationProblem] = [undefined, messageOf(error)];
    }
    if (JSON.stringify([this.calibration, this.calibrationProblem]) === before) return;
    this.#configureStream();
    this.#onChange();
  }

  #configureStream(): void {
    const { depth, rectify } = this.#plan!;
    this.stream?.configure({ depth, calibration: rectify ? this.calibration : undefined });
  }

  #show(picture: Picture | undefined): void {
    this.picture?.bitmap.close();
    this.picture = picture;
    this.pictureProblem = undefined;
    this.#onChange();
  }

  /** The last good picture goes, or it would pass for the present one. */
  #fail(problem: string): void {
    this.#show(undefined);
    this.pictureProblem = problem;
  }
}
