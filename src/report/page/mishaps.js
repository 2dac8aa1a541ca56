// Collisions, contacts and gridlocks, which are flagged beside every figure that rests on the runs that had them.

import { controlPhrase } from './controls.js';
import { html } from './dom.js';
import { capitalised, counted, listed } from './format.js';

/** Over controls, or over a batch study's points, which call their runs replications. Repeated figures count once. */
export function runTotals(entries) {
  const total = (key) =>
    entries.filter((entry) => entry.studied_at == null).reduce((sum, entry) => sum + (entry[key] ?? 0), 0);
  const runs = total('runs') + total('replications');
  return { runs, gridlocks: total('gridlocks'), collisions: total('collisions'), contacts: total('contacts') };
}

/** As in "1 gridlock and 3 collisions in 18 runs"; null where nothing went wrong. */
export function mishapWords({ runs, rejected, gridlocks, collisions, contacts }) {
  const mishaps = [[rejected, 'rejected run'], [gridlocks, 'gridlock'], [collisions, 'collision'], [
    contacts,
    'contact',
  ]]
    .filter(([count]) => count > 0).map(([count, noun]) => counted(count, noun));
  return mishaps.length
    ? `${listed(mishaps)} in ${counted(runs, 'run')}${contacts > 0 ? ', so it is unsafe' : ''}`
    : null;
}

export const isFlagged = ({ gridlocks, collisions, contacts }) => gridlocks > 0 || collisions > 0 || contacts > 0;

export function flagged(figure, totals) {
  if (figure == null || !isFlagged(totals)) return figure;
  const words = mishapWords(totals);
  return [html('span', { class: 'flag', role: 'img', title: words, 'aria-label': words }), figure];
}

/** Says what the flags on a page stand for. Each control is [name, totals]. */
export function flagNote(controls) {
  const lines = controls.filter(([, totals]) => isFlagged(totals))
    .map(([name, totals]) => `${capitalised(controlPhrase(name))} had ${mishapWords(totals)}. `);
  return lines.length > 0 &&
    html('p', { id: 'flags' }, html('span', { class: 'flag' }), 'Treat flagged figures with care. ', lines);
}
