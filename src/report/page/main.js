// Draws the page for the kind of results that it holds.

const PAGES = {
  capacity: { title: 'Capacity study', draw: batchPage },
  signal: { title: 'Signalised crossing', draw: batchPage },
  flow: { title: 'Sustained flow', draw: flowPage },
  sweep: { title: 'Sensitivity sweep', draw: sweepPage },
  plan: { title: 'Crossing plan', draw: planPage },
};

const { results, replay } = JSON.parse(document.getElementById('data').textContent);
const page = PAGES[results.kind];
const subject = [page.title, results.scenario.name].filter(Boolean).join(' · ');

document.title = `${subject} · lanefree`;
refill(
  document.querySelector('main'),
  html('p', { class: 'eyebrow' }, html('b', {}, 'lanefree'), ` · ${subject}`),
  page.draw(results, replay),
);
document.getElementById('provenance').textContent = `Made by lanefree ${results.version ?? ''}` +
  (results.kind === 'signal' ? ['seed'] : ['seed', 'solver', 'effort']).filter((key) => results[key] != null).map((
    key,
  ) => `, ${key} ${results[key]}`).join('') + '.';
