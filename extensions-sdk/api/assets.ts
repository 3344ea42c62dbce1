export interface Asset {
  readonly data: Uint8Array;
  readonly mediaType?: string;
}

export interface AssetApi {
  /**
   * Loads a `package://`, `file://` or `http(s)://` address, or an attachment of the recording by
   * its name. For all but attachments, an extension needs the user's permission.
   */
  fetchAsset(uri: string): Promise<Asset>;
  /** Lets the user pick a file or a package folder for `fetchAsset`. Gives its `file://` address. */
  chooseAsset(kind: "file" | "folder"): Promise<string | undefined>;
  /** Withdraws all that the user has picked. */
  forgetAssets(): Promise<void>;
}
