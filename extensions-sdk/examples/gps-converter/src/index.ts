import type { ExtensionContext } from "@foxglove/extension";

/** As many receivers report it: whole ten-millionths of a degree, and millimetres. */
interface RawGps {
  lat: number;
  lon: number;
  alt: number;
  has_fix: boolean;
}

export function activate(extension: ExtensionContext): void {
  extension.registerMessageConverter<RawGps>({
    type: "schema",
    fromSchemaName: "acme.RawGps",
    toSchemaName: "foxglove.LocationFix",
    converter({ lat, lon, alt, has_fix }, { receiveTime }) {
      if (!has_fix) return undefined;
      return {
        timestamp: receiveTime,
        latitude: lat / 1e7,
        longitude: lon / 1e7,
        altitude: alt / 1e3,
      };
    },
  });
}
