/** The first signal stops the server in good order. A second one does not wait. */
export function stopOnSignal(stop: () => Promise<void>): void {
  let firstSignalAt: number | undefined;
  const onSignal = (): void => {
    // npm passes on the Ctrl-C that the terminal has already sent, so one press can arrive twice.
    if (firstSignalAt !== undefined) return Date.now() - firstSignalAt > 1000 ? process.exit(1) : undefined;
    firstSignalAt = Date.now();
    console.error('Stopping once the requests and jobs under way have finished.');
    stop().then(
      () => process.exit(0),
      (error: unknown) => {
        console.error(error);
        process.exit(1);
      },
    );
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal).on('SIGHUP', onSignal);
}
