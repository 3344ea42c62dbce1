/** The WebCodecs codec string, if this frame can be decoded by itself. */
export function keyframeCodec(format: string, data: Uint8Array): string | undefined {
  switch (format.toLowerCase().replace(".", "")) {
    case "h264":
      return h264(data);
    case "h265":
    case "hevc":
      return h265(data);
    case "vp9":
      return vp9(data);
    case "av1":
      return av1(data);
    default:
      throw new Error(`The video format "${format}" is not supported`);
  }
}

/** Where each NAL unit of an Annex B stream begins. */
function* nalUnits(data: Uint8Array): Generator<number, void> {
  for (let at = data.indexOf(1, 2); at >= 0; at = data.indexOf(1, at + 1)) {
    if (data[at - 1] === 0 && data[at - 2] === 0 && at + 1 < data.length) yield at + 1;
  }
}

function h264(data: Uint8Array): string | undefined {
  const [slice, idrSlice, sequenceParameters] = [1, 5, 7];
  let profile = "640028";
  for (const at of nalUnits(data)) {
    const type = data[at]! & 0x1f;
    if (type === sequenceParameters)
      profile = Array.from(data.subarray(at + 1, at + 4), (byte) =>
        byte.toString(16).padStart(2, "0"),
      ).join("");
    if (type === idrSlice) return `avc1.${profile}`;
    if (type === slice) break;
  }
  return undefined;
}

function h265(data: Uint8Array): string | undefined {
  const [firstRandomAccess, lastRandomAccess, lastSlice] = [16, 23, 31];
  for (const at of nalUnits(data)) {
    const type = (data[at]! >> 1) & 0x3f;
    if (type >= firstRandomAccess && type <= lastRandomAccess) return "hev1.1.6.L153.B0";
    if (type <= lastSlice) break;
  }
  return undefined;
}

/** The first byte: a marker, the profile, "show existing frame" and "not a keyframe". */
function vp9([first = 0]: Uint8Array): string | undefined {
  const profile = ((first >> 5) & 1) | ((first >> 3) & 2);
  const isKey = first >> 6 === 2 && (first & (profile === 3 ? 0b110 : 0b1100)) === 0;
  return isKey ? `vp09.0${profile}.10.${profile < 2 ? "08" : "10"}` : undefined;
}

function av1(data: Uint8Array): string | undefined {
  const [sequenceHeader, frameHeader, frame] = [1, 3, 6];
  let profile: number | undefined;
  for (let at = 0; at < data.length;) {
    const header = data[at]!;
    const type = (header >> 3) & 0xf;
    at += header & 0b100 ? 2 : 1;
    let size = header & 0b10 ? 0 : data.length;
    for (let more = header & 0b10, weight = 1; more && at < data.length; weight *= 128) {
      more = data[at]! & 0x80;
      size += (data[at++]! & 0x7f) * weight;
    }
    if (type === sequenceHeader) profile = data[at]! >> 5;
    // Its first three bits are "show existing frame" and the frame's type, 0 for a keyframe.
    if (type === frame || type === frameHeader)
      return profile !== undefined && data[at]! >> 5 === 0 ? `av01.${profile}.08M.08` : undefined;
    at += size;
  }
  return undefined;
}
