import { Fairground, PHONES_AT_ONCE, SCANNERS, STEPS } from '../contenders/fairground.js';
import { startMailboxes } from '../contenders/mailboxes.js';
import { startWechat } from '../contenders/peers.js';
import { appoint, startProduct } from '../contenders/product.js';
import { cycle } from '../harness/call.js';
import { CHOSEN_PHOTO, makePhoto } from '../harness/photo.js';
import { fine, linuxOnly, median, p99, ratio, table, whole } from '../harness/report.js';
import { milliseconds, type Scenario } from '../harness/scenario.js';

export const fair: Scenario = async (lab, options) => {
  const photo = await makePhoto(CHOSEN_PHOTO);
  const mailboxes = await startMailboxes(lab);
  const settings = { ...(await startWechat(lab)), ...mailboxes.settings, RATE_LIMIT: undefined };

  const fairs = [];
  for (const students of options.students) {
    const product = await startProduct(lab, students + SCANNERS + 1, settings);
    const { server } = product;
    const approver = await appoint(product, 'staff');
    const scanners = await Promise.all(
      Array.from({ length: SCANNERS }, (_, nth) => appoint(product, 'staff', nth + 1)),
    );
    const ground = new Fairground(server, mailboxes, photo, approver, scanners);
    const cpuBefore = server.cpuMicroseconds();
    const time = await milliseconds(() => ground.run(students));
    const cpu = (server.cpuMicroseconds() - cpuBefore) / 1000 / students;
    fairs.push({ students, time, cpu, peak: server.peakMegabytes(), times: ground.times });
    await server.stop();
  }

  const first = cycle(fairs, 0);
  const totals = fairs.map(({ students, time, cpu, peak }) => [
    whole(students),
    fine(time / 1000),
    ratio([time], [first.time]),
    linuxOnly(cpu),
    linuxOnly(peak),
  ]);
  const columns = fairs.flatMap(({ students }) => [`${whole(students)}: median, ms`, 'p99, ms']);
  const samples = fairs.map(({ times }) => times);
  const steps = STEPS.map((step) => [
    step,
    ...samples.flatMap((times) => [median, p99].map((figure) => whole(figure(times.get(step) ?? [])))),
  ]);
  return [
    `${PHONES_AT_ONCE} phones at once, and a photo of ${whole(photo.length / 1000)} kB.`,
    table(['Students', 'All in, s', `× ${whole(first.students)}`, 'CPU each, ms', 'Peak memory, MB'], totals),
    table(['Step', ...columns], steps),
  ].join('\n\n');
};
