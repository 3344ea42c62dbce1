import { createRequire } from "node:module";

/** The part of draco3d's encoder module that is used here. */
interface EncoderModule {
  readonly POSITION: number;
  readonly GENERIC: number;
  readonly PointCloud: new () => object;
  readonly Metadata: new () => object;
  readonly MetadataBuilder: new () => {
    AddStringEntry(metadata: object, name: string, value: string): void;
  };
  readonly PointCloudBuilder: new () => {
    AddFloatAttribute(
      cloud: object,
      type: number,
      count: number,
      size: number,
      values: Float32Array,
    ): number;
    SetMetadataForAttribute(cloud: object, attribute: number, metadata: object): void;
  };
  readonly DracoInt8Array: new () => { GetValue(index: number): number };
  readonly Encoder: new () => {
    SetAttributeQuantization(type: number, bits: number): void;
    SetSpeedOptions(encoding: number, decoding: number): void;
    EncodePointCloudToDracoBuffer(cloud: object, deduplicate: boolean, into: object): number;
  };
  destroy(object: object): void;
}

const { createEncoderModule } = createRequire(import.meta.url)("draco3d") as {
  createEncoderModule: () => Promise<EncoderModule>;
};
const draco = await createEncoderModule();

/** A quantised cloud with named attributes, in the kd-tree encoding, which is the slower to decode. */
export function encodeDraco(
  positions: Float32Array,
  named: Record<string, Float32Array>,
): Uint8Array {
  const count = positions.length / 3;
  const [cloud, builder, notes] = [
    new draco.PointCloud(),
    new draco.PointCloudBuilder(),
    new draco.MetadataBuilder(),
  ];
  const [encoder, output] = [new draco.Encoder(), new draco.DracoInt8Array()];
  builder.AddFloatAttribute(cloud, draco.POSITION, count, 3, positions);
  for (const [name, values] of Object.entries(named)) {
    const attribute = builder.AddFloatAttribute(
      cloud,
      draco.GENERIC,
      count,
      values.length / count,
      values,
    );
    const metadata = new draco.Metadata();
    if (name) notes.AddStringEntry(metadata, "name", name);
    builder.SetMetadataForAttribute(cloud, attribute, metadata);
    draco.destroy(metadata);
  }
  encoder.SetAttributeQuantization(draco.POSITION, 14);
  encoder.SetAttributeQuantization(draco.GENERIC, 8);
  encoder.SetSpeedOptions(5, 5);
  const length = encoder.EncodePointCloudToDracoBuffer(cloud, false, output);
  const bytes = Uint8Array.from({ length }, (_, index) => output.GetValue(index));
  for (const object of [cloud, builder, notes, encoder, output]) draco.destroy(object);
  return bytes;
}
