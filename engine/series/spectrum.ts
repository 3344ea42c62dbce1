import type { SeriesCurve, SeriesRange } from "../../extensions-sdk/api/series";
import { statisticsOf } from "./analysis";
import { Samples } from "./samples";

const FEWEST_SAMPLES = 4;
/** Longer stretches are cut into segments, whose powers are averaged. */
const LONGEST_SEGMENT = 1 << 18;
const SPECTRUM_WIDTH = 4096;

/** Amplitude by frequency, at the range's mean sample rate, less the mean, under a Hann window. */
export function spectrumOf(samples: Samples, range: SeriesRange): SeriesCurve {
  const [from, to] = samples.indexesIn(range);
  const count = to - from;
  const mean = statisticsOf(samples, range)?.mean;
  const period = count > 1 ? (samples.timeAt(to - 1) - samples.timeAt(from)) / (count - 1) : 0;
  if (count < FEWEST_SAMPLES || mean === undefined || period === 0)
    return { x: new Float64Array(), y: new Float64Array() };

  const segments = Math.ceil(count / LONGEST_SEGMENT);
  const length = Math.floor(count / segments);
  const size = 2 ** Math.ceil(Math.log2(length));
  const powers = new Float64Array(size / 2 + 1);
  const valueAt = interpolating(samples, from, to);
  for (let segment = 0; segment < segments; segment++) {
    const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
    for (let at = 0; at < length; at++) {
      const value = valueAt(samples.timeAt(from) + (segment * length + at) * period) - mean;
      if (Number.isFinite(value)) real[at] = value * Math.sin((Math.PI * at) / length) ** 2;
    }
    transform(real, imaginary);
    for (let bin = 0; bin < powers.length; bin++)
      powers[bin]! += real[bin]! ** 2 + imaginary[bin]! ** 2;
  }

  const bins = new Samples();
  powers.forEach((power, bin) => {
    // The window halves a tone, and all but the outer bins have a mirror image.
    const gain = bin === 0 || bin === size / 2 ? 2 : 4;
    bins.push(bin / size / period, (gain * Math.sqrt(power / segments)) / length);
  });
  const { times, values } = bins.view({ start: 0, end: 0.5 / period }, SPECTRUM_WIDTH);
  return { x: times, y: values };
}

/** Gives the value between samples, for times in rising order. */
function interpolating(samples: Samples, from: number, to: number): (time: number) => number {
  let index = from;
  return (time) => {
    while (index + 2 < to && samples.timeAt(index + 1) <= time) index++;
    const start = samples.timeAt(index);
    const share = (time - start) / (samples.timeAt(index + 1) - start || Infinity);
    return samples.valueAt(index) * (1 - share) + samples.valueAt(index + 1) * share;
  };
}

/** The radix-2 fast Fourier transform, in place. */
function transform(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let index = 1, mirror = 0; index < size; index++) {
    let bit = size >> 1;
    for (; mirror & bit; bit >>= 1) mirror ^= bit;
    mirror ^= bit;
    if (index >= mirror) continue;
    [real[index], real[mirror]] = [real[mirror]!, real[index]!];
    [imaginary[index], imaginary[mirror]] = [imaginary[mirror]!, imaginary[index]!];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let offset = 0; offset < half; offset++) {
      const cos = Math.cos((Math.PI * offset) / half);
      const sin = -Math.sin((Math.PI * offset) / half);
      for (let even = offset; even < size; even += 2 * half) {
        const odd = even + half;
        const turnedReal = real[odd]! * cos - imaginary[odd]! * sin;
        const turnedImaginary = real[odd]! * sin + imaginary[odd]! * cos;
        real[odd] = real[even]! - turnedReal;
        imaginary[odd] = imaginary[even]! - turnedImaginary;
        real[even]! += turnedReal;
        imaginary[even]! += turnedImaginary;
      }
    }
  }
}
