// How pedestrians fare in a flow, and what the figures assume of them and of human drivers.

import { everyControl, known, settingsOf } from './assumptions.js';
import { controlHeading, inFamily, isSignal, isSimulated } from './controls.js';
import { aside, html, section, table } from './dom.js';
import { delayText } from './flow_answer.js';
import { amount } from './format.js';
import { flagged } from './mishaps.js';

export const hadPedestrians = (results) => everyControl(results).some((control) => control.pedestrians);

export function pedestrianSection({ controls, scenario }) {
  const measured = controls.filter((control) => control.pedestrians);
  if (!measured.length) return null;
  const cell = (service, control) =>
    service?.mean_delay == null
      ? null
      : [flagged(delayText(service), control), html('b', { class: 'level' }, service.level_of_service)];
  const heading = ({ leg, volume }) =>
    [leg ?? 'All', leg && scenario.legs?.[leg]?.street, amount(volume, 0, 'an hour')].filter(Boolean).join(' · ');
  const columns = [
    { title: 'Control', cell: (control) => controlHeading(control.name) },
    ...(measured[0].crossings ?? []).map((row, k) => ({
      title: heading(row),
      cell: (control) => cell(control.crossings?.[k], control),
    })),
    { title: heading(measured[0].pedestrians), cell: (control) => cell(control.pedestrians, control) },
    { title: '95th percentile', cell: ({ pedestrians }) => delayText(pedestrians, 'delay_95') },
    { title: 'Longest', cell: ({ pedestrians }) => delayText(pedestrians, 'longest_delay') },
  ];
  return section(
    'pedestrians',
    'Pedestrians at each crossing',
    aside(
      'Mean wait at the kerb in seconds at the given demand, and the level of service. ',
      'The capacity manual’s levels A to E end at 10, 20, 30, 40 and 60 s',
      measured.some(({ name }) => inFamily('priority')(name)) &&
        ', or at 5, 10, 20, 30 and 45 s at stops and roundabouts',
      '. ',
      measured.some(({ pedestrians }) => pedestrians.delay_is_lower_bound) &&
        '≥ marks a figure with people who were still waiting when their run ended.',
    ),
    table(columns, measured, { class: 'answer' }),
  );
}

function pedestrianAssumption(said, controls) {
  return [
    'Pedestrians are not commanded.',
    [
      known`They come at random and walk at about ${said('crossings.walking_speed', 'm/s')}, but a share of ${
        said('crossings.slow_share')
      } are much slower. `,
      !controls.every(isSimulated) &&
      known`A control that plans gives them a walk signal within ${
        said('crossings.longest_wait', 's')
      }, and keeps automated vehicles ${said('crossings.margin', 'm')} from them. `,
      controls.some(isSignal) &&
      known`A signal gives ${said('crossings.walk', 's')} to walk, and then time to cross at ${
        said('crossings.clearance_speed', 'm/s')
      }.`,
    ].filter(Boolean).join('') || 'They come at random, and walk at their own speeds.',
  ];
}

/** `controls` are the names of those in the results. */
export function peopleAssumptions(results, controls) {
  const said = settingsOf(results);
  const given = results.scenario.demand?.pedestrians ?? 0;
  const isLeftOut = !hadPedestrians(results) && !results.flow &&
    [given, ...Object.values(given)].some((people) => people > 0);
  return [
    hadPedestrians(results) && pedestrianAssumption(said, controls),
    isLeftOut && ['Nobody crosses.', 'The scenario has pedestrians, but these runs had none.'],
    controls.some(inFamily('mixed')) && [
      'Mixed traffic has human drivers.',
      `The automated share is ${
        said('demand.automated_share') ?? 0
      }, and the other drivers keep to lanes and obey a signal. ` +
      'Under every other control the vehicles are all automated, or all driven by people.',
    ],
  ].filter(Boolean);
}
