import type {
  Series,
  SeriesPoints,
  SeriesQuery,
  SeriesRange,
  SeriesStatus,
  SightlinePanelApi,
} from "../../../extensions-sdk/api";

interface Entry {
  readonly series: Series;
  status?: SeriesStatus;
  /** For the last view that was fetched. */
  points?: SeriesPoints;
}

const keyOf = ({ path, convertTo }: SeriesQuery) => JSON.stringify([path, convertTo]);

/** A plot's open series, and their points for what is in view. */
export class PlotData {
  readonly #api: SightlinePanelApi;
  readonly #onChange: () => void;
  readonly #entries = new Map<string, Entry>();
  #view: { range: SeriesRange; width: number } | undefined;
  #isStale = false;
  #isFetching = false;

  constructor(api: SightlinePanelApi, onChange: () => void) {
    this.#api = api;
    this.#onChange = onChange;
  }

  /** Whether more is still to come for the present view. */
  get isBusy(): boolean {
    const isLoading = ({ status }: Entry) => !status || status.state === "loading";
    return this.#isStale || this.#isFetching || [...this.#entries.values()].some(isLoading);
  }

  get(query: SeriesQuery): Readonly<Entry> | undefined {
    return this.#entries.get(keyOf(query));
  }

  /** Series that stay are not loaded again. */
  setQueries(queries: readonly SeriesQuery[]): void {
    const wanted = new Map(queries.map((query) => [keyOf(query), query]));
    for (const [key, { series }] of this.#entries) {
      if (wanted.has(key)) continue;
      series.close();
      this.#entries.delete(key);
    }
    for (const [key, query] of wanted) {
      if (this.#entries.has(key)) continue;
      const entry: Entry = {
        series: this.#api.openSeries(query, (status) => {
          entry.status = status;
          void this.#fetch();
        }),
      };
      this.#entries.set(key, entry);
    }
    this.#onChange();
  }

  setView(range: SeriesRange, width: number): void {
    const last = this.#view;
    if (last?.range.start === range.start && last.range.end === range.end && last.width === width)
      return;
    this.#view = { range, width };
    void this.#fetch();
  }

  /** One request is in flight at a time, and the next is for wherever the view has got to. */
  async #fetch(): Promise<void> {
    this.#isStale = true;
    while (this.#view && this.#isStale && !this.#isFetching) {
      const { range, width } = this.#view;
      this.#isStale = false;
      this.#isFetching = true;
      const fetchPoints = async (entry: Entry) =>
        (entry.points = await entry.series.view(range, width));
      await Promise.all([...this.#entries.values()].map(fetchPoints));
      this.#isFetching = false;
      this.#onChange();
    }
  }
}
