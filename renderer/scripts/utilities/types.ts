// The message types of the open source are added to this module as `Input` and `Message`.

export type Time = { sec: number; nsec: number };
export type Duration = Time;

export type Header = { frame_id: string; stamp: Time; seq: number };

/** Each from 0 to 1. */
export type RGBA = { r: number; g: number; b: number; a: number };

export type Point = { x: number; y: number; z: number };
export type Translation = Point;

export type Quaternion = { x: number; y: number; z: number; w: number };
export type Rotation = Quaternion;

export type Pose = { position: Point; orientation: Quaternion };

export type Transform = {
  header: Header;
  child_frame_id: string;
  transform: { translation: Translation; rotation: Rotation };
};
