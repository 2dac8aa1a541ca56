// Draws the page for the kind of results that it holds.

import { batchPage } from './batch_page.js';
import { document, html, refill } from './dom.js';
import { flowPage } from './flow_page.js';
import { planPage } from './plan_page.js';
import { roughBanner } from './rough.js';
import { stored } from './stored.js';
import { sweepPage } from './sweep_page.js';

const PAGES = {
  capacity: { title: 'Capacity study', draw: batchPage },
  signal: { title: 'Signalised crossing', draw: batchPage },
  flow: { title: 'Sustained flow', draw: flowPage },
  sweep: { title: 'Sensitivity sweep', draw: sweepPage },
  plan: { title: 'Crossing plan', draw: planPage },
};

const { results, replay } = stored;
const page = PAGES[results.kind];
const subject = [page.title, results.scenario.name].filter(Boolean).join(' · ');

document.title = `${subject} · lanefree`;
refill(
  document.querySelector('main'),
  html('p', { class: 'eyebrow' }, html('b', {}, 'lanefree'), ` · ${subject}`),
  roughBanner(results),
  page.draw(results, replay),
);
document.getElementById('provenance').textContent = `Made by lanefree ${results.version ?? ''}` +
  (results.kind === 'signal' ? ['seed'] : ['seed', 'solver', 'effort']).filter((key) => results[key] != null).map((
    key,
  ) => `, ${key} ${results[key]}`).join('') + '.';
