// Draws the page of an import.

import { callout, document, facts, html, refill, section, strong } from '../../report/page/dom.js';
import { amount, capitalised, counted, fixed, flow, listed } from '../../report/page/format.js';
import { laidOutCycle, timedPhases } from '../../report/page/signal_timings.js';
import { stored } from '../../report/page/stored.js';
import { roadSection } from './layout.js';
import { signalSection } from './phases.js';
import { balanceSection, totalOf, trafficSection, volumeOf } from './traffic.js';

function keyFacts({ legs, movements, scenario, counts_file, left_out }) {
  const volume = volumeOf(movements);
  const heavy = totalOf(['truck', 'bus', 'articulated'].map((type) => scenario.demand.mix?.[type] ?? 0));
  const timed = timedPhases(scenario);
  const ifCounted = (value) => (counts_file ? value : null);
  return facts([
    ['Legs', fixed(legs.length), `${counted(totalOf(legs.map((leg) => leg.lanes_in.length)), 'lane')} in`],
    ['Peak hour', ifCounted(flow(volume))],
    ['Trucks and buses', ifCounted(`${fixed(100 * heavy, 1)}%`)],
    ['Left out', ifCounted(flow(totalOf(left_out.map(([, lost]) => lost))))],
    [
      'Signal',
      scenario.phases?.length ? counted(scenario.phases.length, 'phase') : 'None imported',
      timed.length > 0 && `in a cycle of ${amount(laidOutCycle(timed).cycle, 0, 's')}`,
    ],
  ]);
}

const data = stored;
const files = listed([data.map_file, data.counts_file].filter(Boolean));
const sentence = (text) => `${capitalised(text)}.`;

document.title = `Import · ${data.scenario.name} · lanefree`;
refill(
  document.querySelector('main'),
  html('p', { class: 'eyebrow' }, html('b', {}, 'lanefree'), ` · What was understood from ${files}`),
  html('h1', {}, strong(data.scenario.name)),
  keyFacts(data),
  data.warnings.length > 0 && callout('warnings', 'Check these first', data.warnings.map(sentence), 'trouble'),
  roadSection(data),
  trafficSection(data),
  balanceSection(data),
  signalSection(data),
  data.notes.length > 0 &&
    section('notes', 'Notes', html('ul', {}, data.notes.map((note) => html('li', {}, sentence(note))))),
);
document.querySelector('footer').textContent = `Made by lanefree ${data.version}.`;
