import { once } from 'node:events';
import { createServer } from 'node:http';
import { calendarOf, lectureAt } from '../../support/calendars';

/** The link is stored encrypted, so its port cannot change. It is below those that the system hands out. */
const PORT = 28_126;
const PATH = '/timetable/ics/RECORDED000000';

export const FEED_ORIGIN = `http://127.0.0.1:${PORT}`;
export const FEED_LINK = FEED_ORIGIN + PATH;

/** Serves a calendar with these lectures for as long as `use` runs. */
export async function withFeed<T>(titles: string[], use: () => Promise<T>) {
  const calendar = calendarOf(...titles.map((title, hour) => lectureAt(`20160119T1${hour}0000`, title)));
  const server = createServer(({ url }, response) =>
    response.writeHead(url === PATH ? 200 : 404, { 'content-type': 'text/calendar' }).end(calendar),
  );
  await once(server.listen(PORT, '127.0.0.1'), 'listening');
  return use().finally(() => server.close().closeAllConnections());
}
