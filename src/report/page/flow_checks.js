// How each capacity was checked, and why any is withheld.

import { controlPhrase, lookOf } from './controls.js';
import { aside, html, section, small, table } from './dom.js';
import { counted, fixed } from './format.js';

export function withheldNote({ controls }) {
  const lines = controls.filter((control) => control.capacity_withheld).map(({ name, capacity_withheld: reason }) =>
    `There is no capacity figure for ${controlPhrase(name)}: ${reason}. `
  );
  const caution = controls.length > 1 && 'The best control, and every ratio, is among those that have a figure.';
  return lines.length > 0 && html('p', { id: 'withheld' }, lines, caution);
}

/** Results of the first release have no checks. */
export function checkSection({ controls }) {
  const rows = controls.flatMap(({ name, capacity_checks: checks }) => (checks ?? []).map((one) => ({ ...one, name })));
  const side = (key) => (row) => {
    const { offered, growth, runs } = row[key];
    return runs > 0 ? [fixed(offered), small(`growth ${fixed(100 * growth, 1)}% in ${counted(runs, 'run')}`)] : null;
  };
  const columns = [
    { title: 'Control', cell: (row) => lookOf(row.name).label },
    { title: 'Search’s duration (s)', cell: (row) => fixed(row.search_duration) },
    { title: 'Estimate (veh/h)', cell: (row) => fixed(row.estimate) },
    { title: 'Just under (veh/h)', cell: side('under') },
    { title: 'Just over (veh/h)', cell: side('over') },
    { title: 'Measured in each run (s)', cell: (row) => fixed(row.seconds) },
    { title: 'Verdict', style: 'text', cell: (row) => (row.passed ? 'Passed' : html('b', {}, 'Failed')) },
  ];
  return rows.length > 0 &&
    section(
      'checks',
      'How each capacity was checked',
      aside(
        'Just under a capacity the queues must hold steady, and just over it they must grow. ',
        'Growth is the share of the worst lanes’ traffic that adds to their queues; ',
        'up to 2%, or what chance explains, counts as steady. After a failed check the search is run again for longer.',
      ),
      table(columns, rows, { class: 'dense' }),
    );
}
