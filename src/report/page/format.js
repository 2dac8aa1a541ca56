// Numbers and lists as the page writes them. A value that is missing stays null.

const numberFormats = [0, 1, 2, 3].map((digits) =>
  new Intl.NumberFormat('en-GB', { minimumFractionDigits: digits, maximumFractionDigits: digits })
);

export function fixed(value, digits = 0) {
  if (!Number.isFinite(value)) return null;
  const shown = Math.abs(value) < 0.5 * 10 ** -digits ? 0 : value; // never "-0.0"
  return numberFormats[digits].format(shown).replace('-', '−');
}

export const withUnit = (text, unit) => (text == null || !unit ? text : `${text}\u00a0${unit}`);
export const amount = (value, digits, unit) => withUnit(fixed(value, digits), unit);
export const flow = (value) => amount(value, 0, 'veh/h');
export const seconds = (value) => amount(value, 2, 's');

/** A setting, with the digits that it has. One that lifts a limit is stored as "inf". */
export const setting = (value, unit) => withUnit(String(Number.isFinite(value) ? +value.toPrecision(10) : value), unit);

export function range(ends, digits = 0) {
  if (!ends) return null;
  const [low, high] = ends.map((end) => fixed(end, digits));
  return low === high ? low : `${low} to ${high}`;
}

/** Drivers with no randomness cross alike in every run. */
export function interval(ends, digits) {
  if (!ends) return null;
  return ends[1] - ends[0] < 1e-6 ? 'no spread' : ends.map((end) => fixed(end, digits)).join(' to ');
}

export const counted = (count, noun) => `${fixed(count)} ${noun}${count === 1 ? '' : 's'}`;
export const listed = (items) => new Intl.ListFormat('en-GB').format(items);
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const ascending = (values) => [...values].sort((a, b) => (a === 'inf') - (b === 'inf') || a - b);
export const endsOf = (values) => distinct([values[0], values.at(-1)]);
export const distinct = (items) => [...new Set(items)];

/** The first item with the greatest number as its score; undefined if none has one. */
export function greatest(items, score) {
  const scored = items.filter((item) => Number.isFinite(score(item)));
  return scored.reduce((best, item) => (score(item) > score(best) ? item : best), scored[0]);
}

/** The least and greatest of those values that are numbers; null if none is. */
export function extent(values) {
  const numbers = values.filter(Number.isFinite).sort((a, b) => a - b);
  return numbers.length ? [numbers[0], numbers.at(-1)] : null;
}
