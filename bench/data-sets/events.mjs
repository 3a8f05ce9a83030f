// A log of made-up events, with quoted text, dates and text that seldom repeats.
import { csvFile } from './files.mjs';
import { dateText, dayOf, seeded } from './random.mjs';

const WORDS = 'order parcel late early broken gift return invoice thanks urgent address missing café größe'.split(' ');
const CITIES = ['Lisbon', 'Kraków', 'New York', 'São Paulo', 'Oslo', 'Nairobi', 'Osaka', 'Lima', 'Perth', 'Pune'];
const DOMAINS = ['example.com', 'example.org', 'example.net'];

export function eventsFile(rows) {
  const header = ['id', 'account', 'day', 'moment', 'city', 'email', 'note', 'amount'];
  return csvFile(`events-${rows}.csv`, header, function* () {
    const { between, pick, fraction } = seeded(5);
    const twoDigits = (limit) => String(between(0, limit - 1)).padStart(2, '0');
    const firstDay = dayOf('2015-01-01');
    for (let id = 0; id < rows; id++) {
      const day = dateText(firstDay + between(0, 3650));
      const moment = `${day} ${twoDigits(24)}:${twoDigits(60)}:${twoDigits(60)}`;
      const email = `user${between(1, rows * 10)}@${pick(DOMAINS)}`;
      const note = `"${pick(WORDS)} ${pick(WORDS)}, ${pick(WORDS)} ${between(1, 99_999)}"`;
      yield [id, between(1, rows / 100), day, moment, pick(CITIES), email, note, (fraction() * 1000).toFixed(4)];
    }
  });
}
