// One-way messages from a worker to the page. They share the worker's port with comlink's replies, so a reply never
// overtakes the events that were sent before it.

export function postEvent(event: object): void {
  postMessage({ event });
}

export function listenToEvents<Event>(worker: Worker, listener: (event: Event) => void): void {
  worker.addEventListener("message", ({ data }: MessageEvent<{ event?: Event }>) => {
    if (data.event) listener(data.event);
  });
}
