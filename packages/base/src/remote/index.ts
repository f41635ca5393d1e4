export { isAllowed, parsePrefix } from "./allow-list.ts";
export { type FetchLimits, type Network, type Reply, type Send, sendByFetch } from "./network.ts";
export { plainTag } from "./replies.ts";
export { type Extent, Web, type WebSettings } from "./web.ts";
