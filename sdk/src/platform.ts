/** A mini-program's local file, or a Blob or File anywhere else. */
export type FileSource = { path: string } | { size: number; type: string };

/** The shape of `localStorage`. */
export interface Store {
  getItem(key: string): string | null | undefined;
  setItem(key: string, value: string): void;
}

export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Record<string, string>;
  readonly timeout: number;
  readonly json?: string;
  readonly form?: {
    readonly name: string;
    readonly file: FileSource;
    readonly fields: Record<string, string>;
  };
}

export interface HttpReply {
  readonly status: number;
  readonly retryAfter: string | null | undefined;
  readonly text: string;
}

/** All that differs between a mini-program and everywhere else. */
export interface Platform {
  readonly headers: Record<string, string>;
  readonly store: Store;
  /** Rejects only if no reply came. */
  send(request: HttpRequest): Promise<HttpReply>;
  /** A new `wx.login` code. */
  readonly loginCode?: () => Promise<string>;
  /** Shows WeChat's prompt for subscribe messages, and gives the ids that were accepted. */
  readonly askToSubscribe?: (templateIds: string[]) => Promise<string[]>;
}
